// Meridian section of a thick sphere that tapers into a cylinder: x is the radius. Metres.
DefineConstant[size = 0.04];
s = Sqrt(0.5);

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0, size/2};      Point(3) = {s, s, 0, size};
Point(4) = {s, s + 1.09, 0, size}; Point(5) = {1, s + 1.09, 0, size};
Point(6) = {1, s + 0.69, 0, size}; Point(7) = {Sqrt(1.4^2 - 0.5), s, 0, size};
Point(8) = {1.4, 0, 0, size};
Circle(1) = {2, 1, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {6, 7};
Circle(6) = {7, 1, 8}; Line(7) = {8, 2};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1};

Physical Surface("body") = {1};
Physical Curve("ends") = {3, 7};
