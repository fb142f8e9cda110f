// Meridian section of a disc, without the air of disc.geo: x is the radius, y the axis. Metres.
DefineConstant[radius = 12.5e-3, height = 10e-3, across = 12, along = 8];

Point(1) = {0, -height/2, 0};     Point(2) = {radius, -height/2, 0};
Point(3) = {radius, height/2, 0}; Point(4) = {0, height/2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = across + 1; Transfinite Curve{2, 4} = along + 1;
Transfinite Surface{1}; Recombine Surface{1};

Physical Surface("disc") = {1};
Physical Curve("bottom") = {1}; Physical Curve("rim") = {2}; Physical Curve("top") = {3};
