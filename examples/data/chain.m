% Six unequal masses in a row, joined by springs k and dampers c.
syms s
k = 17; c = 0.13;
M = diag([1 1.2 1.4 1.6 1.8 2]);
T = [ 2 -1  0  0  0  0
     -1  2 -1  0  0  0
      0 -1  2 -1  0  0
      0  0 -1  2 -1  0
      0  0  0 -1  2 -1
      0  0  0  0 -1  2];
M*s^2 + (c*s + k)*T
