// A rectangular conductor whose cells crowd to its surface, in a small disc of air. Metres.
DefineConstant[width = 4e-3, height = 4e-3, refine = 1];

Point(1) = {-width/2, -height/2, 0}; Point(2) = {width/2, -height/2, 0};
Point(3) = {width/2, height/2, 0};   Point(4) = {-width/2, height/2, 0};
Point(5) = {0, 0, 0};
For k In {0:3}
  corner[] = Point{1 + k};
  Point(6 + k) = {1.5 * corner[0], 1.5 * corner[1], 0};
EndFor
For k In {0:3}
  Line(1 + k) = {1 + k, 1 + (k + 1) % 4};
  Circle(5 + k) = {6 + k, 5, 6 + (k + 1) % 4};
EndFor
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5:8}; Plane Surface(2) = {2, 1};

Transfinite Curve{1:4} = Round(10 * refine) + 1 Using Bump 0.5;
Transfinite Curve{5:8} = Round(6 * refine) + 1;
Transfinite Surface{1}; Recombine Surface{1};

Physical Surface("conductor") = {1};
Physical Surface("air") = {2};
Physical Curve("outside") = {5:8};
