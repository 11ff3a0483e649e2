% A DC motor. The states are the current i and the speed w, and the input is the voltage v:
%   L di/dt = v - R i - K w
%   J dw/dt = K i - b w
syms R L K J b
A = [-R/L, -K/L;
      K/J, -b/J];
B = [1/L; 0];
C = [0 1];
D = 0;
