// The quarter of a plate between two ellipses; with a thickness, a solid about z = 0. Metres.
DefineConstant[thickness = 0, across = 8, around = 12, layers = 2, tetrahedra = 0];

Point(1) = {0, 0, 0};
Point(2) = {2, 0, 0}; Point(3) = {3.25, 0, 0}; Point(4) = {0, 2.75, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Ellipse(2) = {3, 1, 3, 4}; Line(3) = {5, 4}; Ellipse(4) = {2, 1, 2, 5};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
// The stress peaks at (2, 0).
Transfinite Curve{1, 3} = across + 1 Using Progression 10^(1/across);
Transfinite Curve{4} = around + 1 Using Progression 8^(1/around);
Transfinite Curve{2} = around + 1 Using Progression 2^(1/around);
Transfinite Surface{1};
If (!tetrahedra)
  Recombine Surface{1};
EndIf

If (thickness == 0)
  Physical Surface("plate") = {1};
  Physical Curve("on_x") = {1}; Physical Curve("outer") = {2}; Physical Curve("on_y") = {3};
Else
  If (tetrahedra)
    up[] = Extrude {0, 0, thickness/2} { Surface{1}; Layers{layers}; };
    down[] = Extrude {0, 0, -thickness/2} { Surface{1}; Layers{layers}; };
  Else
    up[] = Extrude {0, 0, thickness/2} { Surface{1}; Layers{layers}; Recombine; };
    down[] = Extrude {0, 0, -thickness/2} { Surface{1}; Layers{layers}; Recombine; };
  EndIf
  Physical Volume("plate") = {up[1], down[1]};
  Physical Surface("top") = {up[0]};
  Physical Surface("on_x") = {up[2], down[2]};
  Physical Surface("outer") = {up[3], down[3]};
  Physical Surface("on_y") = {up[4], down[4]};
  Physical Curve("mid_line") = {2};
EndIf
