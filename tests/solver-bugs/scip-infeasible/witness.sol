=obj= 0
x_1 5
x_2 1
x_3 1
