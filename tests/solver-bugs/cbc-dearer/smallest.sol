Optimal - objective value 0.50000000
      0 x_1                   -2                    -0.5
      1 x_2                  0.5                       0
