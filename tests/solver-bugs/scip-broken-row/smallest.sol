solution status: optimal solution found
objective value:                                    0
x_1                                                 1 	(obj:-3)
x_2                                                 3 	(obj:1)
