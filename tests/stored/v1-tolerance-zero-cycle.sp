c The cycle through 2, 3 and 4 has length zero, but for the rounding of its thirds.
p sp 5 6
a 1 2 0.1
a 2 3 0.3333333333333333
a 3 4 0.3333333333333333
a 4 2 -0.6666666666666667
a 4 5 0.2
a 1 5 1.3
