NAME unitshop FREE
ROWS
 N cost
 E r_1
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost 0
 x_1 r_1 3
 x_2 cost 0
 x_2 r_1 -2
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 -15
BOUNDS
 MI bound x_1
 UP bound x_1 -2
 MI bound x_2
 UP bound x_2 4
ENDATA
