% Writes Octave's files in fixtures/, with its control package: cd tests/formats && octave make_fixtures.m
pkg load control
save_header_format_string("# Created by Octave");

plant = ss([0 1; -2 -0.3], [0; 1], [1 0], 0);
sampled = ss(0.5, 1, 1, 0, 0.1);
G = tf({[1 2], 1; 3, 0}, {[1 3 2], [1 5]; [1 0], 1});
save -text fixtures/octave-systems.txt plant sampled G
save -v7 fixtures/octave-systems.mat plant sampled G
save -v6 fixtures/octave-systems-v6.mat plant sampled G
save -v7 fixtures/octave-plant.mat plant

wide = [0.1 2 0; -4.5 0 6e-7];
thin = sparse(wide);
singles = single(wide);
pages = cat(3, [1 2; 3 4], [0 0.5; 0 0], eye(2));
cells = {[1 2; 3 4], [0 0.5; 0 0], [1 0; 0 1]};
mixed = [1+2i 0; 0.5i 3];
mixed_thin = sparse(mixed);
bytes = int8([1 2; 3 4]);
flags = sparse([true true; false true]);
diagonal = diag([1 2]);
steps = 1:2:6;
order = eye(3)(:, [2 3 1]);
outer.inner.gain = 2;
label = "two\n# name: lines";
records(2).x = 1;
margin = Inf;
gaps = [1 NaN];
save -v7 fixtures/octave-values.mat label records margin gaps wide thin singles pages cells mixed mixed_thin bytes flags diagonal steps order outer
handle = @(x) x + margin;
save -text fixtures/octave-values.txt label handle records margin gaps wide thin singles pages cells mixed mixed_thin bytes flags diagonal steps order outer
save -v4 fixtures/octave-values-v4.mat label margin gaps wide thin mixed mixed_thin
