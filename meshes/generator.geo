// A quarter of a two-pole, air-cored generator, from the pole's axis (x) to the middle of a belt (y).
// The cells keep their number as the radii change, so that the results are smooth.
DefineConstant[r_c = 0.091, r_fi = 0.395, r_fo = 0.455, r_xi = 1.4,
               spread = 2*Pi/3, slots = 1, tooth_ratio = 0, fineness = 1];

// The sides of the slots, from the x axis on. An odd slot is cut in half.
width = spread/(slots + (slots - 1)*tooth_ratio);
angles[] = {0, (Pi - spread)/2}; is_slot[] = {0};
For slot In {1:Ceil(slots/2)}
  start = angles[#angles[] - 1];
  angles[] += Min(start + width, Pi/2); is_slot[] += 1;
  If (2*slot <= slots && tooth_ratio > 0)
    angles[] += Min(start + width*(1 + tooth_ratio), Pi/2); is_slot[] += 0;
  EndIf
EndFor
last = #angles[] - 1;

radii[] = {0, r_c, r_fi, r_fo, r_xi};
Point(1) = {0, 0, 0};
For j In {1:4}
  For i In {0:last}
    id = 1000*j + i;
    Point(id) = {radii[j]*Cos(angles[i]), radii[j]*Sin(angles[i]), 0};
    Line(id) = {j == 1 ? 1 : id - 1000, id};
    If (j == 1) Transfinite Curve{id} = 2; EndIf
    If (j == 2) Transfinite Curve{id} = 16*fineness + 1 Using Bump 0.12; EndIf
    If (j == 3) Transfinite Curve{id} = 6*fineness + 1; EndIf
    If (j == 4) Transfinite Curve{id} = 40*fineness + 1 Using Progression 1.045^(1/fineness); EndIf
    If (i)
      Circle(id + 500) = {id - 1, 1, id};
      count = fineness*Ceil((angles[i] - angles[i - 1])/(1.5*Pi/180) + 1.01);
      Transfinite Curve{id + 500} = count + 1 Using Bump 0.6;
      If (j == 1)
        Curve Loop(id) = {id - 1, id + 500, -id};
        Plane Surface(id) = {id}; Transfinite Surface{id} = {1, id - 1, id};
      Else
        Curve Loop(id) = {id - 1, id + 500, -id, 500 - id};
        Plane Surface(id) = {id}; Transfinite Surface{id}; Recombine Surface{id};
      EndIf
    EndIf
  EndFor
EndFor

winding[] = {};
For i In {1:last}
  If (is_slot[i - 1]) winding[] += 3000 + i; EndIf
EndFor
Physical Surface("winding") = {winding[]};
Physical Surface("ring") = {3001:3000 + last};
Physical Surface("body") = {2001:2000 + last};
Physical Surface("air") = {1001:1000 + last, 4001:4000 + last};
Physical Curve("pole_axis") = {1000:4000:1000};
Physical Curve("belt_axis") = {1000 + last:4000 + last:1000};
Physical Curve("bore") = {1501:1500 + last};
Physical Curve("seat") = {2501:2500 + last};
Physical Curve("screen") = {4501:4500 + last};
