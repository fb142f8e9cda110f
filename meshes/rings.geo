// An ellipse ("core"), a ring around it ("shell") and a ring of air, from the -y axis anticlockwise
// through `quadrants` quarter turns. With 2, x >= 0: a sphere's meridian section. Metres.
DefineConstant[core = 5e-3, shell = 7e-3, air = 10e-3, aspect = 1, quadrants = 4];
DefineConstant[core_cell = 0.6e-3, shell_cell = 0.6e-3, air_cell = 1.5e-3];

radii[] = {core, shell, air};
squash[] = {aspect, aspect, 1};
cell[] = {core_cell, shell_cell, air_cell};
whole = quadrants == 4;

Point(1) = {0, 0, 0, core / 5};
For ring In {0:2}
  first = 10 * (ring + 1);
  For k In {0:quadrants-whole}
    Point(first + k) = {radii[ring] * Round(Sin(k * Pi/2)),
                        -squash[ring] * radii[ring] * Round(Cos(k * Pi/2)), 0, cell[ring]};
  EndFor
  For k In {0:quadrants-1}
    Ellipse(first + k) = {first + k, 1, first + 1, first + (k + 1) % 4};
  EndFor

  sides[] = {first:first+quadrants-1};
  If (ring > 0)
    For k In {0:quadrants-1}
      sides[] += -(first - 10 + k);
    EndFor
  EndIf
  If (!whole)
    Line(50 + ring) = {ring == 0 ? 1 : first - 10, first};
    Line(60 + ring) = {first + quadrants, ring == 0 ? 1 : first - 10 + quadrants};
    sides[] += {50 + ring, 60 + ring};
  EndIf
  Curve Loop(1 + ring) = {sides[]}; Plane Surface(1 + ring) = {1 + ring};
EndFor

Physical Surface("core") = {1};
Physical Surface("shell") = {2};
Physical Surface("body") = {1, 2};
Physical Surface("air") = {3};
Physical Curve("outside") = {30:29+quadrants};
If (!whole)
  Physical Curve("start") = {50:52};
  Physical Curve("finish") = {60:62};
EndIf
