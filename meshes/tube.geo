// The upper half of a tube's meridian section: x is the radius, y the axis. Metres.
DefineConstant[bore = 10e-3, wall = 1e-3, height = 210e-3, across = 20, along = 60];
air = 0.7 * height;

Point(1) = {bore, 0, 0}; Point(2) = {bore + wall, 0, 0};
Point(3) = {bore + wall, height/2, 0}; Point(4) = {bore, height/2, 0};
Line(1) = {1, 2}; Line(2) = {3, 2}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, -2, 3, 4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = across + 1;
Transfinite Curve{2, 4} = along + 1 Using Progression 1.05;  // the field enters at the rim first
Transfinite Surface{1}; Recombine Surface{1};

Point(5) = {0, 0, 0, bore/4}; Point(6) = {air, 0, 0, air/10}; Point(7) = {0, air, 0, air/20};
Line(5) = {2, 6}; Circle(6) = {6, 5, 7}; Line(7) = {7, 5}; Line(8) = {5, 1};
Curve Loop(2) = {5:8, -4, -3, 2}; Plane Surface(2) = {2};
MeshSize{2} = bore/4;

Physical Surface("tube") = {1};
Physical Surface("air") = {2};
Physical Curve("outside") = {6};
