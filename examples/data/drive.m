% A motor turns a load through a soft shaft, and a PI controller holds the load's speed.
% The load's inertia J, the shaft's stiffness k and its damping c are uncertain.
Jm = 1; kp = 1.6; ki = 0.5;
shaft = c*s + k;
M = [Jm*s^2 + 2*s + shaft, -shaft + kp*s + ki;
     -shaft,               J*s^2 + shaft]
