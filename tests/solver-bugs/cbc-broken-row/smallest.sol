Optimal - objective value 0.00000000
      0 x_1                    3              0.66666667
      1 x_2                    8                       1
