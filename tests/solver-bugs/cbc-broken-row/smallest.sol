Optimal - objective value 0.00000000
      0 x_1                  -31                      -1
      1 x_2                    0                      -1
