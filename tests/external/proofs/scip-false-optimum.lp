Minimize
 cost: - x_1 + 0 x_2 + 0 x_3 + 0 x_4 + 0 x_5
Subject To
 r_1: 47 x_1 + 39 x_2 = 86
 r_2: 11 x_1 + 10 x_2 >= 21
 r_3: x_3 - 6 x_4 + x_5 = -9
 r_4: x_3 + 13 x_4 - x_5 = 17.5
Bounds
 0 <= x_1 <= 2
 0 <= x_2 <= 3
 -2 <= x_3 <= 0
 0 <= x_4 <= 3
 0 <= x_5 <= 2
Generals
 x_1 x_3 x_5
End
