NAME unitshop FREE
ROWS
 N cost
 G r_1
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost -3
 x_1 r_1 -14
 x_2 cost 1
 x_2 r_1 11
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 21
RANGES
 range r_1 13
BOUNDS
 LO bound x_1 0
 UP bound x_1 1
 LO bound x_2 0
 UP bound x_2 7
ENDATA
