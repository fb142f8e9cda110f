// A thick square plate with a square hole off its centre, in a box of air (TEAM problem 7). Metres.
DefineConstant[fineness = 1];

f = fineness;
xs[] = {-0.1, 0, 0.018, 0.126, 0.294, 0.394}; ys[] = xs[];
zs[] = {-0.1, 0, 0.019, 0.05, 0.119};
nx[] = {Round(4*f), Round(3*f), Round(9*f), Round(13*f), Round(4*f)}; ny[] = nx[];
nz[] = {Round(4*f), Round(4*f), Round(4*f), Round(3*f)};
gx[] = {0.45^(1/f), 1, -0.4, -0.3, 2.2^(1/f)}; gy[] = gx[];
gz[] = {0.45^(1/f), -0.6, 1.2^(1/f), 1.6^(1/f)};
Include "grid.geo";

plate[] = Volume In BoundingBox{-slack, -slack, -slack, 0.294 + slack, 0.294 + slack, 0.019 + slack};
plate[] -= Volume In BoundingBox{0.018 - slack, 0.018 - slack, z0, 0.126 + slack, 0.126 + slack, z1};
around[] = Volume{:}; around[] -= {plate[]};
Physical Volume("plate") = {plate[]};
Physical Volume("air") = {around[]};
Physical Surface("outside") = {low_x[], low_y[], low_z[], high_x[], high_y[], high_z[]};
