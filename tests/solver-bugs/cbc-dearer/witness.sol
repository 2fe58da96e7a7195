=obj= 0
x_1 -1
x_2 0
