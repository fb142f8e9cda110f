// A wedge of the upper half of a disc about the z axis, in air, in tetrahedra. Metres and radians.
DefineConstant[radius = 12.5e-3, height = 10e-3, air = 25e-3, cells = 12, wedge = Pi/18];

Point(1) = {0, 0, 0}; Point(2) = {radius, 0, 0}; Point(3) = {radius, 0, height/2}; Point(4) = {0, 0, height/2};
Point(5) = {air, 0, 0}; Point(6) = {0, 0, air};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Circle(6) = {5, 1, 6}; Line(7) = {6, 4};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -3, -2}; Plane Surface(2) = {2};
MeshSize{1:4} = radius/cells; MeshSize{5, 6} = 4*radius/cells;

disc[] = Extrude{{0, 0, 1}, {0, 0, 0}, wedge}{Surface{1}; Layers{1};};
around[] = Extrude{{0, 0, 1}, {0, 0, 0}, wedge}{Surface{2}; Layers{1};};
Physical Volume("disc") = {disc[1]};
Physical Volume("air") = {around[1]};
Physical Surface("sides") = {1, 2, disc[0], around[0]};
Physical Surface("outside") = {around[3]};
