NAME unitshop FREE
ROWS
 N cost
 G r_1
COLUMNS
 marker_1 'MARKER' 'INTORG'
 x_1 cost 0
 x_1 r_1 1
 x_2 cost 0
 x_2 r_1 1
 marker_2 'MARKER' 'INTEND'
RHS
 rhs r_1 -30
BOUNDS
 LO bound x_1 -31
 PL bound x_1
 LO bound x_2 0
 UP bound x_2 2
ENDATA
