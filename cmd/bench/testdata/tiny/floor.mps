NAME floor
ROWS
 N cost
 G least
COLUMNS
 x cost 2 least 1
RHS
 rhs least 4
ENDATA
