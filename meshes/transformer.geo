// A quarter of an open-core transformer: an iron leg on the y axis, a copper winding beside it, and
// an HTS winding outside that. Metres.
DefineConstant[core_width = 3e-3, core_height = 200e-3, air = 0.4, refine = 1];
DefineConstant[copper_x = 8e-3, copper_width = 30e-3, copper_height = 120e-3];
DefineConstant[hts_x = 44e-3, hts_width = 4e-3, hts_height = 40e-3, hts_refine = refine];

left[] = {0, copper_x, hts_x};
right[] = {core_width/2, copper_x + copper_width, hts_x + hts_width};
top[] = {core_height/2, copper_height/2, hts_height/2};
cell[] = {2e-3 / refine, 5e-3 / refine, 1e-3 / refine};
For i In {0:2}
  p = 10 * (i + 1);
  Point(p) = {left[i], 0, 0, cell[i]};              Point(p + 1) = {right[i], 0, 0, cell[i]};
  Point(p + 2) = {right[i], top[i], 0, cell[i]};    Point(p + 3) = {left[i], top[i], 0, cell[i]};
  For k In {0:3}
    Line(p + k) = {p + k, p + (k + 1) % 4};
  EndFor
  Curve Loop(1 + i) = {p:p+3}; Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Curve{30, 32} = Round(24 * hts_refine) + 1 Using Bump 0.3;
Transfinite Curve{-31, 33} = Round(20 * hts_refine) + 1 Using Progression 1.12^(1 / hts_refine);
Transfinite Surface{3}; Recombine Surface{3};

Point(1) = {air, 0, 0, air/5 / refine}; Point(2) = {0, air, 0, air/5 / refine};
Line(1) = {11, 20}; Line(2) = {21, 30}; Line(3) = {31, 1}; Circle(4) = {1, 10, 2}; Line(5) = {2, 13};
Curve Loop(4) = {1, -23, -22, -21, 2, -33, -32, -31, 3, 4, 5, -12, -11}; Plane Surface(4) = {4};

Physical Surface("core", 1) = {1};
Physical Surface("copper", 2) = {2};
Physical Surface("hts", 3) = {3};
Physical Surface("air", 4) = {4};
Physical Curve("outside", 5) = {4};
Physical Curve("middle", 6) = {5, 13};
