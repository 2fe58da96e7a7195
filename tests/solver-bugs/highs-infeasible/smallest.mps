NAME unitshop FREE
ROWS
 N cost
 E r_1
 E r_2
COLUMNS
 x_1 cost 0
 x_1 r_1 -1
 x_1 r_2 1
 x_2 cost 0
 x_2 r_1 -2
 x_2 r_2 2
 marker_1 'MARKER' 'INTORG'
 x_3 cost 0
 x_3 r_1 -1
 x_3 r_2 1
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 -2
 rhs r_2 2
BOUNDS
 LO bound x_1 0
 UP bound x_1 0
 LO bound x_2 0
 UP bound x_2 2
 LO bound x_3 0
 UP bound x_3 1
ENDATA
