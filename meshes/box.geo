// A box with a corner at the origin, in hexahedra or tetrahedra. Metres.
DefineConstant[width = 1, height = 1, depth = 1, nx = 4, ny = 4, nz = 4, tetrahedra = 0];

Point(1) = {0, 0, 0}; Point(2) = {width, 0, 0}; Point(3) = {width, height, 0}; Point(4) = {0, height, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = nx + 1; Transfinite Curve{2, 4} = ny + 1; Transfinite Surface{1};
If (tetrahedra)
  made[] = Extrude {0, 0, depth} { Surface{1}; Layers{nz}; };
Else
  Recombine Surface{1};
  made[] = Extrude {0, 0, depth} { Surface{1}; Layers{nz}; Recombine; };
EndIf

Physical Volume("body") = {made[1]};
Physical Surface("left") = {made[5]};   Physical Surface("right") = {made[3]};
Physical Surface("bottom") = {made[2]}; Physical Surface("top") = {made[4]};
Physical Surface("back") = {1};         Physical Surface("front") = {made[0]};
