=obj= 0
x_1 0
x_2 1
x_3 0
