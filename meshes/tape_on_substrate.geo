// A thin tape that lies on a substrate of the same width, in a small disc of air. Metres.
DefineConstant[width = 4e-3, substrate = 75e-6, cells = 50];

Point(1) = {-width/2, 0, 0};         Point(2) = {width/2, 0, 0};
Point(3) = {width/2, -substrate, 0}; Point(4) = {-width/2, -substrate, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = cells + 1 Using Bump 0.1; Transfinite Curve{2, 4} = 4;
Transfinite Surface{1}; Recombine Surface{1};

Point(5) = {0, 0, 0};
For k In {0:3}
  Point(6 + k) = {width * Cos(k * Pi/2), width * Sin(k * Pi/2), 0, width/3};
EndFor
For k In {0:3}
  Circle(5 + k) = {6 + k, 5, 6 + (k + 1) % 4};
EndFor
Curve Loop(2) = {5:8}; Plane Surface(2) = {2, 1};

Physical Curve("tape") = {1};
Physical Surface("substrate") = {1};
Physical Surface("air") = {2};
Physical Curve("outside") = {5:8};
