NAME unitshop FREE
ROWS
 N cost
 E r_1
 E r_2
 E r_3
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost 0
 x_2 cost 0
 x_3 cost 0
 x_3 r_1 3
 x_3 r_2 -3
 x_3 r_3 1
 x_4 cost 0
 x_4 r_1 -3
 x_4 r_2 3
 x_4 r_3 -1
 x_5 cost 0
 x_5 r_1 4
 x_5 r_3 1
 x_6 cost 0
 x_6 r_2 -2
 x_7 cost 0
 x_7 r_1 3
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 39
 rhs r_2 -20
 rhs r_3 6
BOUNDS
 LO bound x_1 0
 UP bound x_1 1
 LO bound x_2 0
 UP bound x_2 1
 LO bound x_3 0
 UP bound x_3 8
 LO bound x_4 0
 UP bound x_4 2
 LO bound x_5 0
 UP bound x_5 7
 LO bound x_6 0
 UP bound x_6 26
 LO bound x_7 5
 UP bound x_7 8
ENDATA
