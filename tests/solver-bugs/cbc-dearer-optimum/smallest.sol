Optimal - objective value 1.00000000
      0 x_1                    5                       1
      1 x_2                    1                       0
