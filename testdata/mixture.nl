g3 1 1 0	# problem mixture: the least free energy of a gas with 2 mol of N and 4 of O
 3 2 1 0 2	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 3	# nonzeros in Jacobian, gradients
 8 2	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	# nitrogen
n0
C1	# oxygen
n0
O0 0	# energy: the sum of x log x, and the costs in G0
o54
3
o2
v0
o43
v0
o2
v1
o43
v1
o2
v2
o43
v2
r
4 2
4 4
b
2 0
2 0
2 0
k2
1
2
J0 2
0 2
2 1
J1 2
1 2
2 1
G0 3
0 0
1 0
2 0.5
