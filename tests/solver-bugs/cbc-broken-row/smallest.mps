NAME unitshop FREE
ROWS
 N cost
 G r_1
 L r_2
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost 0
 x_1 r_1 -2
 x_1 r_2 -1
 x_2 cost 0
 x_2 r_1 -3
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 -29
 rhs r_2 -2.5
BOUNDS
 LO bound x_1 0
 UP bound x_1 5
 MI bound x_2
 UP bound x_2 8
ENDATA
