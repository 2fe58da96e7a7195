=obj= 0
x_1 -3
x_2 3
