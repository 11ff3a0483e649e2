% Three tanks in series, with time constants of 1, 2 and 5 s, under PI control of the last level.
% The determinant of the return difference 1 + C G is zero at the closed-loop poles.
syms s kp ki
G = 1/((s + 1)*(2*s + 1)*(5*s + 1));
1 + (kp + ki/s)*G
