// Meridian section of two solenoids in a sphere of air: x is the radius, y the axis. Metres.
// Each has a mean radius R, a half height h and a thickness d.
DefineConstant[R1 = 2, R2 = 3, h1 = 1, h2 = 1, d1 = 0.5, d2 = 0.3, air = 16, fine = 0.07, coarse = 0.5];

R[] = {R1, R2}; h[] = {h1, h2}; d[] = {d1, d2};
For i In {0:1}
  k = 10*(i + 1);
  Point(k + 1) = {R[i] - d[i]/2, -h[i], 0, fine}; Point(k + 2) = {R[i] + d[i]/2, -h[i], 0, fine};
  Point(k + 3) = {R[i] + d[i]/2, h[i], 0, fine}; Point(k + 4) = {R[i] - d[i]/2, h[i], 0, fine};
  Line(k + 1) = {k + 1, k + 2}; Line(k + 2) = {k + 2, k + 3};
  Line(k + 3) = {k + 3, k + 4}; Line(k + 4) = {k + 4, k + 1};
  Curve Loop(k) = {k + 1:k + 4}; Plane Surface(k) = {k};
EndFor

Point(1) = {0, 0, 0, 3*fine}; Point(2) = {0, -air, 0, coarse};
Point(3) = {air, 0, 0, coarse}; Point(4) = {0, air, 0, coarse};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Circle(3) = {3, 1, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1, 10, 20};

Physical Surface("inner") = {10};
Physical Surface("outer") = {20};
Physical Surface("air") = {1};
Physical Curve("outside") = {2, 3};
Physical Point("feet") = {11, 21};
