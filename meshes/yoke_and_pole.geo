// A quarter of a steel yoke with a pole in its window (TEAM problem 20). Metres.
DefineConstant[fineness = 1];

f = fineness;
xs[] = {0, 0.0125, 0.0135, 0.0385, 0.0635, 0.1};
ys[] = {0, 0.005, 0.0125, 0.05, 0.1};
zs[] = {-0.04, 0, 0.025, 0.0265, 0.125, 0.15, 0.19};
nx[] = {Ceil(4*f), Ceil(2*f), Ceil(5*f), Ceil(2*f), Ceil(2*f)};
ny[] = {Ceil(3*f), Ceil(3*f), Ceil(3*f), Ceil(1*f)};
nz[] = {Ceil(2*f), Ceil(5*f), Ceil(2*f), Ceil(14*f), Ceil(5*f), Ceil(2*f)};
gx[] = {0.42^(1/f), 1, 2.1^(1/f), 1, 1.6^(1/f)};
gy[] = {0.42^(1/f), 2.6^(1/f), 2.2^(1/f), 1};
gz[] = {0.5^(1/f), 0.45^(1/f), 1, -0.02, 2.2^(1/f), 2^(1/f)};
Include "grid.geo";

yoke[] = Volume In BoundingBox{x0, y0, -slack, 0.0635 + slack, 0.0125 + slack, 0.15 + slack};
yoke[] -= Volume In BoundingBox{x0, y0, 0.025 - slack, 0.0385 + slack, y1, 0.125 + slack};
yoke[] -= Volume In BoundingBox{x0, y0, 0.125 - slack, 0.0135 + slack, y1, z1};
pole[] = Volume In BoundingBox{x0, y0, 0.0265 - slack, 0.0125 + slack, 0.005 + slack, 0.125 + slack};
around[] = Volume{:}; around[] -= {yoke[], pole[]};
Physical Volume("yoke") = {yoke[]};
Physical Volume("pole") = {pole[]};
Physical Volume("air") = {around[]};
Physical Surface("planes") = {low_x[], low_y[]};
Physical Surface("outside") = {low_z[], high_x[], high_y[], high_z[]};
