% An inverted pendulum on a cart, linearised upright, under the feedback u = -K x.
% The states are the cart's position and speed, and the rod's angle and rate.
syms s k1 k2 k3 k4
M = 1;     % cart, kg
m = 0.1;   % bob, kg
l = 0.5;   % rod, m
g = 9.81;
A = [0 1 0               0;
     0 0 -m*g/M          0;
     0 0 0               1;
     0 0 (M+m)*g/(M*l)   0];
B = [0; 1/M; 0; -1/(M*l)];
K = [k1 k2 k3 k4];
s*eye(4) - (A - B*K)
