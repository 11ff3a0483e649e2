% A heat exchanger under PI control. The outlet is measured T seconds downstream.
s = tf('s');
G = exp(-s*T)/(20*s + 1);   % valve to temperature
K = kp*(1 + 1/(15*s));      % an integral time of 15 s
feedback(K*G, 1)
