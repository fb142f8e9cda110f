// `count` flat tapes, one above the other, in a small disc of air. Metres.
DefineConstant[count = 1, width = 4e-3, pitch = 250e-6, cells = 40, bump = 0.2, refine = 1];

height = (count - 1) * pitch;
air = 0.7 * Sqrt(width^2 + height^2);

For i In {0:count-1}
  Point(10 + 2*i) = {-width/2, i*pitch - height/2, 0};
  Point(11 + 2*i) = {width/2, i*pitch - height/2, 0};
  Line(10 + i) = {10 + 2*i, 11 + 2*i};
EndFor
tapes[] = {10:9+count};
Transfinite Curve{tapes[]} = Round(cells * refine) + 1 Using Bump bump;  // short cells at the edges

Point(1) = {0, 0, 0};
For k In {0:3}
  Point(2 + k) = {air * Cos(k * Pi/2), air * Sin(k * Pi/2), 0};
EndFor
For k In {0:3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
EndFor
Transfinite Curve{1:4} = Round(5 * refine) + 1;
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve{tapes[]} In Surface{1};

// The field is singular at a tape's edges, and Gmsh would leave the air beyond them coarse.
Field[1] = Distance; Field[1].PointsList = {10:9+2*count};
Field[2] = MathEval; Field[2].F = Sprintf("(%g + 0.6 * F1) / %g", width / cells * bump^0.7, refine);
Background Field = 2;

Physical Curve("tapes") = {tapes[]};
Physical Surface("air") = {1};
Physical Curve("outside") = {1:4};
