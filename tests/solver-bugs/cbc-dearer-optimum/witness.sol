=obj= 0
x_1 0
x_2 0
