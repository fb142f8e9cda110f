// A quarter of a length of a rectangular bar along z, in air. Metres.
DefineConstant[width = 4e-3, height = 4e-3, length = 1e-3, cells = 16, layers = 2];

xs[] = {0, width/2, 1.5*width}; ys[] = {0, height/2, 1.5*height}; zs[] = {0, length};
nx[] = {cells, Ceil(cells/2)}; ny[] = nx[]; nz[] = {layers};
gx[] = {1, 1.6^(12/cells)}; gy[] = gx[]; gz[] = {1};
Include "grid.geo";

around[] = Volume{:}; around[] -= {112};
Physical Volume("conductor") = {112};
Physical Volume("air") = {around[]};
Physical Surface("ends") = {low_z[], high_z[]};
Physical Surface("outside") = {high_x[], high_y[]};
Physical Surface("in") = {3012};
Physical Surface("out") = {3112};
