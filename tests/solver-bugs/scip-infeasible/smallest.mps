NAME unitshop FREE
ROWS
 N cost
 G r_1
 L r_2
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost 0
 x_1 r_1 2
 x_1 r_2 6
 x_2 cost 0
 x_2 r_1 -3
 x_2 r_2 -9
 x_3 cost 0
 x_3 r_1 3
 x_3 r_2 9
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 10
 rhs r_2 32
BOUNDS
 LO bound x_1 0
 UP bound x_1 5
 LO bound x_2 0
 UP bound x_2 2
 LO bound x_3 0
 UP bound x_3 3
ENDATA
