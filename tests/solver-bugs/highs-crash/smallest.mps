NAME unitshop FREE
ROWS
 N cost
 G r_1
 G r_2
 E r_3
 E r_4
 L r_5
COLUMNS
 x_1 cost 0
 x_1 r_1 -2
 x_1 r_3 1
 x_1 r_4 1
 marker_1 'MARKER' 'INTORG'
 x_2 cost 0
 x_2 r_1 -1
 x_2 r_2 -2
 x_2 r_3 -1
 x_2 r_4 -1
 x_2 r_5 -6
 marker_2 'MARKER' 'INTEND'
 x_3 cost 0
 x_3 r_1 -2
 x_3 r_3 2
 x_3 r_4 2
 x_3 r_5 -1
 marker_3 'MARKER' 'INTORG'
 x_4 cost 0
 x_4 r_1 -1
 x_4 r_2 -1
 x_5 cost 0
 x_5 r_5 -1
 marker_4 'MARKER' 'INTEND'
RHS
 rhs r_1 -10
 rhs r_2 -2
 rhs r_3 1
 rhs r_4 1
 rhs r_5 -25
BOUNDS
 LO bound x_1 0
 UP bound x_1 0
 LO bound x_2 0
 UP bound x_2 26
 MI bound x_3
 UP bound x_3 2
 LO bound x_4 0
 UP bound x_4 5
 FR bound x_5
ENDATA
