// Meridian section of a pancake coil in a small sphere of air: x is the radius, y the axis. Metres.
// Its `turns` tapes are curves or, if `homogenized` is 1, one block with `layers` layers of cells.
DefineConstant[turns = 20, inner = 20e-3, pitch = 200e-6, width = 4e-3];
DefineConstant[homogenized = 0, layers = 20, cells = 28, bump = 0.3];

outer = inner + turns * pitch;
air = 1.4 * Sqrt(outer^2 + width^2);

Point(1) = {0, 0, 0}; Point(2) = {0, -air, 0}; Point(3) = {air, 0, 0}; Point(4) = {0, air, 0};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 2};
Transfinite Curve{1, 2} = 13; Transfinite Curve{3} = 13;
Curve Loop(1) = {1:3};

If (homogenized)
  Point(11) = {inner, -width/2, 0}; Point(12) = {outer, -width/2, 0};
  Point(13) = {outer, width/2, 0};  Point(14) = {inner, width/2, 0};
  Line(11) = {11, 12}; Line(12) = {12, 13}; Line(13) = {13, 14}; Line(14) = {14, 11};
  Curve Loop(2) = {11:14}; Plane Surface(2) = {2};
  Transfinite Curve{11, 13} = layers + 1 Using Bump bump;  // the end turns differ most
  Transfinite Curve{12, 14} = cells + 1 Using Bump bump;
  Transfinite Surface{2}; Recombine Surface{2};
  Plane Surface(1) = {1, 2};
  Physical Surface("winding") = {2};
Else
  For i In {0:turns-1}
    Point(10 + 2*i) = {inner + (i + 0.5) * pitch, -width/2, 0};
    Point(11 + 2*i) = {inner + (i + 0.5) * pitch, width/2, 0};
    Line(10 + i) = {10 + 2*i, 11 + 2*i};
  EndFor
  tapes[] = {10:9+turns};
  Transfinite Curve{tapes[]} = cells + 1 Using Bump bump;
  Plane Surface(1) = {1};
  Curve{tapes[]} In Surface{1};
  Physical Curve("winding") = {tapes[]};

  // The field is singular at a tape's edges, and Gmsh would leave the air beyond them coarse.
  Field[1] = Distance; Field[1].PointsList = {10:9+2*turns};
  Field[2] = MathEval; Field[2].F = Sprintf("%g + 0.6 * F1", width / cells * bump^0.7);
  Background Field = 2;
EndIf

Physical Surface("air") = {1};
Physical Curve("outside") = {1, 2};
