// TEAM problem 30a: a smooth rotor of steel and aluminium, in six windings of 45° and a steel yoke.
// Metres. `sixths` = 6 is the whole motor, and 3 is a half.
DefineConstant[cell = 1.5e-3, sixths = 6];

whole = sixths == 6;
radii[] = {0.020, 0.030, 0.031, 0.032, 0.052, 0.057, 0.070};
sizes[] = {1, 1, 1, 1, 2.5, 2.5, 6};
starts[] = {-30, -22.5, 22.5};  // In each sixth: air, a winding, air.
n = 3 * sixths;

Point(1) = {0, 0, 0, 3 * cell};
For ring In {0:6}
  b = 100 * (ring + 1);
  For k In {0:n-whole}
    angle = (60 * Floor(k / 3) + starts[k % 3]) * Pi / 180;
    Point(b + k) = {radii[ring] * Cos(angle), radii[ring] * Sin(angle), 0, sizes[ring] * cell};
  EndFor
  For k In {0:n-1}
    Circle(b + k) = {b + k, 1, b + (k + 1) % (n + 1 - whole)};
  EndFor
  For k In {0:n-whole}
    If (ring == 4 || (!whole && k % n == 0))
      Line(1000 + b + k) = {ring == 0 ? 1 : b - 100 + k, b + k};
    EndIf
  EndFor

  If (ring == 4)
    For k In {0:n-1}
      Curve Loop(b + k) = {1000 + b + k, b + k, -(1000 + b + (k + 1) % (n + 1 - whole)), -(b - 100 + k)};
      Plane Surface(b + k) = {b + k};
    EndFor
  Else
    sides[] = {b:b+n-1};
    If (ring > 0) sides[] += {-(b-101+n):-(b-100)}; EndIf
    If (!whole) sides[] += {1000 + b, -(1000 + b + n)}; EndIf
    Curve Loop(b) = {sides[]};
    Plane Surface(b) = {b};
  EndIf
EndFor

Physical Surface("rotor_steel") = {100};
Physical Surface("aluminium") = {200};
Physical Surface("rotor") = {100, 200};
Physical Surface("coils") = {501:499+n:3};
Physical Surface("yoke") = {600};
Physical Surface("air") = {300, 400, 500:499+n:3, 502:499+n:3, 700};
Physical Curve("sliding") = {300:299+n};
Physical Curve("outside") = {700:699+n};
If (!whole)
  Periodic Curve{1100+n:1700+n:100} = {1100:1700:100} Rotate{{0, 0, 1}, {0, 0, 0}, sixths * Pi / 3};
  Physical Curve("start") = {1100:1700:100};
  Physical Curve("finish") = {1100+n:1700+n:100};
EndIf
