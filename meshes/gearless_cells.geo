// The two thermal cells of the gearless drive: half a pole, and one straightened slot pitch of the
// stator, from the middle of a slot to that of the next. y is the radius, and the air flows along z.
DefineConstant[core_length = 1.25, heat_fineness = 1, heat_layers = 6];
Include "hexahedra.geo";

rise = 1000;
cells[] = {heat_fineness, heat_fineness, heat_layers};
Macro Edge
  Point(id) = {px, py, 0}; Point(id + rise) = {px, py, core_length};
Return

// The pole. Its rows are: yoke, insulation, three packs with two ducts, insulation, shoe.
xs[] = {0, 0.162, 0.1665, 0.214, 0.2553, 0.2605};
ys[] = {4.955, 5.135, 5.145, 5.196, 5.207, 5.258, 5.269, 5.320, 5.328, 5.384};
widths[] = {5, 4, 4, 2, 5, 2, 5, 3, 3, 0};  // In columns.
face_radius = 1.870;
centre_y = ys[9] - face_radius;
For j In {0:9}
  For i In {0:5}
    id = 1 + i + 10*j;
    px = i == 5 && j < 2 ? (j ? 0.2679 : 0.2584) : xs[i];
    py = j == 9 ? centre_y + Sqrt(face_radius^2 - px^2) : ys[j];
    Call Edge;
  EndFor
EndFor
pole[] = {}; packs[] = {}; insulation[] = {}; pack_inlets[] = {}; pole_outlet[] = {};
For duct In {1:11} wall~{duct}[] = {}; EndFor
For j In {0:8}
  For i In {0:widths[j] - 1}
    id = 1 + i + 10*j;
    base[] = {id, id + 1, id + 11, id + 10}; bends[] = {0, j == 8};
    Call Prism;
    If (i == 0 || j == 0 || j == 8) pole[] += block; pole_outlet[] += side[5];
    ElseIf (i > 1 && j % 2 == 0) packs[] += block; pack_inlets[] += side[4];
    Else insulation[] += block;
    EndIf
    If (i == widths[j] - 1)
      duct = j == 0 ? 6 : j == 3 ? 4 : j == 5 ? 5 : j > 6 ? 2 : 1;
      wall~{duct}[] += side[1];
    EndIf
    If (j == 8) wall_3[] += side[3];
    ElseIf (i >= widths[j + 1])
      duct = j == 0 ? 1 : j == 2 ? 4 : j == 4 ? 5 : 2;
      wall~{duct}[] += side[3];
    EndIf
    If (i > 1 && (j == 4 || j == 6)) duct = j == 4 ? 4 : 5; wall~{duct}[] += side[2]; EndIf
  EndFor
EndFor

// The teeth. The columns are: half a slot, iron, the three ducts, iron, half a slot.
xs[] = {0, 0.00985, 0.031, 0.037, 0.05815, 0.068};
ys[] = {5.400, 5.410, 5.415, 5.462, 5.470, 5.522, 5.530, 5.582, 5.585, 5.635};
ducts[] = {0, 9, 9, 0, 10, 0, 11, 0, 0, 0};  // In each row.
For j In {0:9}
  For i In {0:5}
    id = 101 + i + 10*j; px = xs[i]; py = ys[j]; Call Edge;
  EndFor
EndFor
stator[] = {}; bars[] = {}; bar_inlets[] = {}; bore[] = {};
bends[] = {0, 0};
For j In {0:8}
  For i In {0:4}
    If (i != 2 || !ducts[j])
      id = 101 + i + 10*j;
      base[] = {id, id + 1, id + 11, id + 10};
      Call Prism;
      If (i % 4 || j == 8) stator[] += block;
      ElseIf (j < 2) insulation[] += block;
      Else bars[] += block; bar_inlets[] += side[4];
      EndIf
      If (j == 0) bore[] += side[2]; EndIf
      If (i % 2 && ducts[j]) wall~{ducts[j]}[] += side[i == 1]; EndIf
      If (i == 2 && ducts[j + 1]) wall~{ducts[j + 1]}[] += side[3]; EndIf
      If (i == 2 && j > 0) If (ducts[j - 1]) wall~{ducts[j - 1]}[] += side[2]; EndIf EndIf
    EndIf
  EndFor
EndFor

// The yoke, with a hole behind the tooth and half a hole behind every second slot.
xs[] = {0, 0.022, 0.068};
ys[] = {5.680, 5.720, 5.750};
For j In {0:2}
  For i In {0:2}
    id = 201 + i + 10*j; px = xs[i]; py = ys[j]; Call Edge;
  EndFor
EndFor
For n In {0:2}
  id = n == 0 ? 202 : 210 + n;
  base[] = {id, id + 1, id + 11, id + 10}; Call Prism;
  stator[] += block;
EndFor

// Blocks from a hole, at angles[], to the points frame[].
Macro Surround
  For n In {0:#angles[] - 1}
    id = first + n;
    px = centre_x + radius*Cos(angles[n]*Pi/180); py = centre_y + radius*Sin(angles[n]*Pi/180);
    Call Edge;
  EndFor
  bends[] = {1, 0};
  For n In {0:#frame[] - 2}
    base[] = {first + n, first + (n + 1) % #angles[], frame[n + 1], frame[n]};
    Call Prism;
    stator[] += block; wall~{duct}[] += side[2];
  EndFor
Return
duct = 7; first = 300; centre_x = 0.034; centre_y = 5.659; radius = 0.012;
angles[] = {210, 230, 262, 278, 310, 330, 35, 115, 150}; frame[] = {191:196, 203, 202, 201, 191};
Call Surround;
duct = 8; first = 320; centre_x = 0; centre_y = 5.700; radius = 0.010;
angles[] = {-90, -40, 40, 90}; frame[] = {201, 202, 212, 211};
Call Surround;

Physical Volume("pole") = {pole[]};
Physical Volume("packs") = {packs[]};
Physical Volume("stator") = {stator[]};
Physical Volume("bars") = {bars[]};
Physical Volume("insulation") = {insulation[]};
Physical Surface("pack_inlets") = {pack_inlets[]};
Physical Surface("bar_inlets") = {bar_inlets[]};
Physical Surface("pole_outlet") = {pole_outlet[]};
Physical Surface("bore") = {bore[]};
For duct In {1:11}
  Physical Surface(Sprintf("wall_%g", duct)) = {wall~{duct}[]};
EndFor
