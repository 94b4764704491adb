c status: optimal
c rule: block; pivots: 5 (0 degenerate)
c certificate: potentials, checked
s 8
f 1 2 2
f 1 2 1
f 1 2 0
f 2 3 3
f 1 3 1
f 3 3 1
