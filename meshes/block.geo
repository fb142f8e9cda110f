// An eighth of a rectangular block in a box of air, cut at the three planes of symmetry. Metres.
// The cells shrink towards the block's faces by `grading`.
DefineConstant[width = 10e-3, depth = 10e-3, height = 10e-3, air = 50e-3];
DefineConstant[cells = 6, air_cells = 6, grading = 0.85];

xs[] = {0, width/2, air}; ys[] = {0, depth/2, air}; zs[] = {0, height/2, air};
// The air starts with cells like the block's last, and grows evenly to the box.
last = Min(width, Min(depth, height))/2/cells * grading^(cells/2);
spread = 2;
For round In {1:30}
  spread = (1 + (air - height/2)*(spread - 1)/last)^(1/air_cells);
EndFor
nx[] = {cells, air_cells}; ny[] = nx[]; nz[] = nx[];
gx[] = {grading, spread}; gy[] = gx[]; gz[] = gx[];
Include "grid.geo";

around[] = Volume{:}; around[] -= {112};
Physical Volume("block") = {112};
Physical Volume("air") = {around[]};
Physical Surface("x_plane") = {low_x[]};
Physical Surface("y_plane") = {low_y[]};
Physical Surface("z_plane") = {low_z[]};
Physical Surface("outside") = {high_x[], high_y[], high_z[]};
Physical Surface("skin") = {1112, 2112, 3112};
