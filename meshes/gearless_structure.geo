// The gearless drive's frame, stator, mill drum and poles, as hexahedra. y is up, and z = 0 is the
// middle of the core. The dimensions change only where the nodes lie.
DefineConstant[core_length = 1.272, structure_fineness = 1,
               t_end = 0.015, t_outer = 0.025, t_middle = 0.030, t_wrapper = 0.015,
               t_end_extra = 0.020, t_outer_extra = 0.005, t_middle_extra = 0.005];
Include "hexahedra.geo";
fine = structure_fineness;

// The frame's section is a ring of 15 spokes with 8 points each. The first four lie on circles: the
// bore, the slot bottoms, the stator's back, and the rim of the band on which the tubes stand. At a
// lower corner, three spokes share their first five points and enclose the fan's cut-out.
angles[] = {-4, 4, 90, 176, 184, 208, 224, 224, 224, 250, 290, 316, 316, 316, 332};
across[] = {1, 5, 5, 1, 2, 1, 1, 1, 2, 2, 2, 1, 1, 1, 2};  // Cells to the next spoke.
roots[] = {0, 1, 2, 3, 4, 5, 6, 6, 6, 9, 10, 11, 11, 11, 14};
radii[] = {5.4, 5.585, 5.75, 6.15, 6.6, 7.05, 7.5, 7.5 + t_wrapper};
side_x = 7.5 + t_wrapper; floor_y = -7.3 - 0.015;
// The last four points of the lower right spokes, as x, y. The left ones mirror them.
spoke_0[] = {6.6, -0.46, 7.05, -0.49, 7.5, -0.523, side_x, -0.523};
spoke_14[] = {6.3, -3.3, 6.95, -3.45, 7.5, -3.6, side_x, -3.6};
spoke_13[] = {5.45, -5.25, 6.95, -5.25, 7.5, -5.25, side_x, -5.25};
spoke_12[] = {5.45, -5.25, 6.95, -6.75, 7.5, -7.3, side_x, floor_y};
spoke_11[] = {5.45, -5.25, 5.45, -6.75, 5.45, -7.3, 5.45, floor_y};
spoke_10[] = {2.6, -6.45, 2.7, -6.85, 2.8, -7.3, 2.8, floor_y};

// Twelve levels along z: the faces of five plates, and the ends of the core.
bay = 0.53*core_length/1.272;
For i In {0:14}
  is_low = i == 0 || i > 3;
  t1 = (t_end + is_low*t_end_extra)/2;
  t2 = (t_outer + is_low*t_outer_extra)/2;
  half[] = {bay + 0.92 + t1, bay + 0.92 - t1, core_length/2, bay + t2, bay - t2,
            (t_middle + is_low*t_middle_extra)/2};
  For j In {0:7}
    px = radii[j]*Cos(angles[i]*Pi/180); py = radii[j]*Sin(angles[i]*Pi/180);
    If (is_low && j > 3)
      is_left = i > 3 && i < 10;
      twin = is_left ? (19 - i) % 15 : i;
      px = (1 - 2*is_left)*spoke~{twin}[2*j - 8]; py = spoke~{twin}[2*j - 7];
    EndIf
    at~{i}~{j} = 1 + (j < 5 ? roots[i] : i) + 20*j;
    If (j > 4 || roots[i] == i)
      For k In {0:5}
        Point(at~{i}~{j} + 200*k) = {px, py, -half[k]};
        Point(at~{i}~{j} + 200*(11 - k)) = {px, py, half[k]};
      EndFor
    EndIf
  EndFor
EndFor

plates[] = {1, 0, 0, 2, 0, 3, 0, 4, 0, 0, 5};  // The plate in each layer, if any.
frame[] = {}; teeth[] = {}; yoke[] = {}; bore[] = {}; feet[] = {};
For n In {1:5} front~{n}[] = {}; back~{n}[] = {}; EndFor
rise = 200;
For k In {0:10}
  plate = plates[k];
  is_end = k % 10 == 0;
  is_core = k > 1 && k < 9;
  cells[] = {fine, fine, plate ? 1 : fine};
  For i In {0:14}
    next = (i + 1) % 15;
    is_corner = roots[i] == roots[next];
    is_round = i == 1 || i == 2;
    For j In {(is_corner ? 5 : 0):6}
      If (j == 6 || (j < 2 ? is_core || is_end : plate))
        base[] = {at~{i}~{j} + 200*k, at~{next}~{j} + 200*k,
                  at~{next}~{j + 1} + 200*k, at~{i}~{j + 1} + 200*k};
        cells[] = {across[i]*fine, j == 6 ? 1 : fine, plate ? 1 : fine};
        bends[] = {j < 4 || is_round, j < 3 || is_round};
        Call Prism;
        If (is_core && j == 0) teeth[] += block; bore[] += side[2];
        ElseIf (is_core && j == 1) yoke[] += block;
        Else frame[] += block;
        EndIf
        If (j == 2) front~{plate}[] += side[4]; back~{plate}[] += side[5]; EndIf
        If (j == 6 && i > 6 && i < 12) feet[] += side[3]; EndIf
      EndIf
    EndFor
    If (is_end && (i == 6 || i == 11))  // The end plates have no cut-outs.
      base[] = {at~{i}~{4} + 200*k, at~{i}~{5} + 200*k,
                at~{i + 1}~{5} + 200*k, at~{i + 2}~{5} + 200*k};
      cells[] = {fine, fine, 1}; bends[] = {0, 0};
      Call Prism;
      frame[] += block;
    EndIf
  EndFor
EndFor

// The drum is turned from the section of its near end, which the far end mirrors.
drop = (3.96 - 1.6)*Tan(15*Pi/180);
trunnion = 0.075 - drop;
far = 12.8 + 0.15;
section_r[] = {3.96, 4.0632, 3.96, 4.0632, 4.4, 3.96, 4.0632, 4.4, 3.96};
section_z[] = {1.075, 1.075, 0.075, 0.075, 0.075, -0.075, -0.075, -0.075, -0.235};
along[] = {0, 0.15, 0.31, 0.65, 0.85, 1.5};
For n In {0:5}
  section_r[] += {1.35, 1.6}; section_z[] += {trunnion - along[n], trunnion - along[n]};
EndFor
// Each quadrilateral as four points, and its cells from the first to the second. The first is the
// cylinder's, to the far end; the next to last is the bearing's.
quads[] = {0, 30, 31, 1, 2,   2, 0, 1, 3, 1,   5, 2, 3, 6, 1,   6, 3, 4, 7, 1,
           10, 2, 5, 12, 2,   12, 5, 8, 14, 2,   9, 11, 12, 10, 1,   11, 13, 14, 12, 1,
           13, 15, 16, 14, 1,   15, 17, 18, 16, 1,   17, 19, 20, 18, 1};
For quarter In {0:3}
  For n In {0:#section_r[] - 1}
    px = section_r[n]*Cos(quarter*Pi/2); py = section_r[n]*Sin(quarter*Pi/2);
    Point(3000 + 100*quarter + n) = {px, py, section_z[n]};
    Point(3030 + 100*quarter + n) = {px, py, far - section_z[n]};
  EndFor
EndFor
cylinder[] = {}; heads[] = {}; lining[] = {}; rim[] = {}; bearing_0[] = {}; bearing_1[] = {};
bends[] = {1, 1};
For is_far In {0:1}
  For quarter In {0:3}
    here = 3000 + 30*is_far + 100*quarter; there = 3000 + 30*is_far + 100*((quarter + 1) % 4);
    For n In {is_far:10}
      a = quads[5*n]; b = quads[5*n + 1]; c = quads[5*n + 2]; d = quads[5*n + 3];
      corner[] = {here + a, there + a, there + b, here + b, here + d, there + d, there + c, here + c};
      cells[] = {5*fine, quads[5*n + 4]*(n < 2 || n == 4 || n == 5 ? fine : 1), 1};
      Call Hexahedron;
      If (n < 2) cylinder[] += block; Else heads[] += block; EndIf
      If (n < 2 && quarter > 1) lining[] += side[4]; EndIf
      If (n == 3 && !is_far) rim[] += side[5]; EndIf
      If (n == 9) bearing~{is_far}[] += side[5]; EndIf
    EndFor
  EndFor
EndFor

// Each pole is a wedge with the section of its iron and coils, on a plate that stands on the flange.
half_widths[] = {0.22, 0.22, 0.2675};
heights[] = {Sqrt(4.4^2 - 0.22^2), 4.955, Sqrt(5.384^2 - 0.2675^2)};
levels[] = {-core_length/2, -0.075, 0.075, core_length/2};
poles[] = {}; pole_faces[] = {}; pole_roots[] = {};
rise = 6;
For pole In {0:59}
  cosine = Cos(pole*Pi/30); sine = Sin(pole*Pi/30);
  first = 4000 + 24*pole;
  For n In {0:23}
    px = (2*(n % 2) - 1)*half_widths[Floor(n/2) % 3]; py = heights[Floor(n/2) % 3];
    Point(first + n) = {px*cosine - py*sine, px*sine + py*cosine, levels[Floor(n/6)]};
  EndFor
  cells[] = {1, fine, 1}; bends[] = {1, 0};
  base[] = {first + 6, first + 7, first + 9, first + 8};
  Call Prism;
  poles[] += block; pole_roots[] += side[2];
  cells[] = {1, 1, 1}; bends[] = {0, 1};
  For n In {first + 2:first + 14:6}
    base[] = {n, n + 1, n + 3, n + 2};
    Call Prism;
    poles[] += block; pole_faces[] += side[3];
  EndFor
EndFor

Physical Volume("frame") = {frame[]};
Physical Volume("teeth") = {teeth[]};
Physical Volume("yoke") = {yoke[]};
Physical Volume("cylinder") = {cylinder[]};
Physical Volume("heads") = {heads[]};
Physical Volume("poles") = {poles[]};
Physical Surface("feet") = {feet[]};
Physical Surface("bore") = {bore[]};
Physical Surface("pole_faces") = {pole_faces[]};
Physical Surface("pole_roots") = {pole_roots[]};
Physical Surface("flange_rim") = {rim[]};
Physical Surface("lining") = {lining[]};
Physical Surface("near_bearing") = {bearing_0[]};
Physical Surface("far_bearing") = {bearing_1[]};
Physical Point("axial_stops") = {3046, 3246};
For n In {1:4}
  Physical Surface(Sprintf("tubes_%g_from", n)) = {back~{n}[]};
  Physical Surface(Sprintf("tubes_%g_to", n)) = {front~{n + 1}[]};
EndFor
