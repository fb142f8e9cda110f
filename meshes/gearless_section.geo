// The cross-section of Andersen's gearless mill drive: `mag_sectors` times 5 poles and 42 slots, of
// which 12 make the ring. Metres. The sides of a sector follow the wall of a slot.
DefineConstant[mag_sectors = 1, mag_fineness = 1];

ring = mag_sectors == 12;
slots = 42 * mag_sectors;
poles = 5 * mag_sectors;
slot_pitch = 2 * Pi / 504;
pole_pitch = 2 * Pi / 60;

corner_cell = 16e-3 / mag_fineness;
tooth_cell = 54e-3 / mag_fineness;
yoke_cell = 140e-3 / mag_fineness;
pole_cell = 100e-3 / mag_fineness;
face_cell = 32e-3 / mag_fineness;

Point(1) = {0, 0, 0};

// The sliding line, in arcs of which 5 make a slot pitch and 42 a pole pitch.
sliding = 5.392;
arcs = 5 * slots;
For i In {0:arcs-ring}
  Point(10 + i) = {sliding * Cos(i * slot_pitch / 5), sliding * Sin(i * slot_pitch / 5), 0, face_cell};
EndFor
For i In {0:arcs-1}
  Circle(10 + i) = {10 + i, 1, 10 + (i + 1) % (arcs + 1 - ring)};
EndFor
Transfinite Curve{10:9+arcs} = 1 + Ceil(mag_fineness / 2);

// The stator, slot by slot; each has the tooth that follows it.
bore = 5.400; outer = 5.750; half_slot = 0.0197 / 2;
levels[] = {Sqrt(bore^2 - half_slot^2), 5.415, 5.500, 5.585};
cells[] = {corner_cell, tooth_cell / 2, tooth_cell, tooth_cell};
ducts[] = {5.410, 5.470, 5.530};
For j In {0:slots-ring}
  b = 10000 + 100 * j;
  a = j * slot_pitch + Asin(half_slot / bore);
  For k In {0:3}
    Point(b + k) = {levels[k] * Cos(a) + half_slot * Sin(a), levels[k] * Sin(a) - half_slot * Cos(a), 0, cells[k]};
  EndFor
  // The yoke is cut on a slant, which passes between its holes.
  Point(b + 4) = {outer * Cos((j - 0.2) * slot_pitch), outer * Sin((j - 0.2) * slot_pitch), 0, yoke_cell};
  For k In {0:3}
    Line(b + k) = {b + k, b + k + 1};
  EndFor
  Line(b + 4) = {10 + 5 * j, b};
EndFor

iron[] = {}; stator_air[] = {}; top[] = {}; bottom[] = {}; back[] = {};
For j In {0:slots-1}
  b = 10000 + 100 * j;
  n = 10000 + 100 * ((j + 1) % (slots + 1 - ring));
  a = j * slot_pitch + Asin(half_slot / bore);
  For k In {0:3}
    Point(b + 10 + k) = {levels[k] * Cos(a) - half_slot * Sin(a), levels[k] * Sin(a) + half_slot * Cos(a), 0, cells[k]};
    Line(b + 20 + k) = {b + k, b + 10 + k};
  EndFor
  For k In {0:2}
    Line(b + 10 + k) = {b + 10 + k, b + 11 + k};
    Curve Loop(b + k) = {b + 20 + k, b + 10 + k, -(b + 21 + k), -(b + k)};
    Plane Surface(b + k) = {b + k};
  EndFor
  Circle(b + 24) = {b + 10, 1, n};
  Circle(b + 25) = {b + 4, 1, n + 4};
  Curve Loop(b + 3) = {10+5*j:14+5*j, n + 4, -(b + 24), -(b + 20), -(b + 4)};
  Plane Surface(b + 3) = {b + 3};
  Curve Loop(b + 4) = {b + 24, n:n+3, -(b + 25), -(b + 3), b + 23, -(b + 12), -(b + 11), -(b + 10)};

  // Three ducts in the tooth, a hole behind it, and a hole behind every second slot.
  t = a + slot_pitch / 2;
  holes[] = {};
  For k In {0:3+j%2}
    h = b + 30 + 10 * k;
    If (k < 3)
      For i In {0:3}
        u = ducts[k] + 0.052 * (i == 1 || i == 2);
        v = 0.003 * (i < 2 ? -1 : 1);
        Point(h + i) = {u * Cos(t) - v * Sin(t), u * Sin(t) + v * Cos(t), 0, u < 5.42 ? tooth_cell / 2 : tooth_cell};
      EndFor
      For i In {0:3}
        Line(h + i) = {h + i, h + (i + 1) % 4};
      EndFor
    Else
      centre = k == 3 ? 5.659 : 5.700;
      radius = 1.0996 * (k == 3 ? 0.0235 : 0.0195) / 2;  // A hexagon of the hole's area.
      c = k == 3 ? t : a;
      For i In {0:5}
        Point(h + i) = {centre * Cos(c) + radius * Cos(c + i * Pi / 3), centre * Sin(c) + radius * Sin(c + i * Pi / 3), 0, tooth_cell};
      EndFor
      For i In {0:5}
        Line(h + i) = {h + i, h + (i + 1) % 6};
      EndFor
    EndIf
    Curve Loop(h) = {h:h+(k < 3 ? 3 : 5)};
    Plane Surface(h) = {h};
    holes[] += h;
  EndFor
  Plane Surface(b + 4) = {b + 4, holes[]};
  iron[] += b + 4; stator_air[] += {b, b + 3, holes[]}; top[] += b + 1; bottom[] += b + 2; back[] += b + 25;
EndFor

// The rotor, pole by pole. The outline is given across and along the centre line, from the bottom up.
crown = 5.384; face = 1.870;
across[] = {0.2584, 0.2679, 0.162, 0.162, 0.214, 0.214};
along[] = {4.955, 5.135, 5.135, 5.328, 5.328, crown - face + Sqrt(face^2 - 0.214^2)};
sizes[] = {pole_cell, pole_cell, pole_cell / 2, pole_cell / 2, pole_cell / 2, corner_cell};
packs[] = {5.145, 5.207, 5.269};
widths[] = {0.2553, 0.2605, 0.2605};
For j In {0:poles-ring}
  b = 100000 + 200 * j;
  For k In {0:1}
    r = along[k] / Cos(pole_pitch / 2);
    Point(b + k) = {r * Cos(j * pole_pitch), r * Sin(j * pole_pitch), 0, pole_cell};
  EndFor
  Line(b) = {b, b + 1};
  Line(b + 1) = {b + 1, 10 + 42 * j};
EndFor

steel[] = {}; rotor_air[] = {}; underside[] = {};
inner_go[] = {}; inner_return[] = {}; outer_go[] = {}; outer_return[] = {};
For j In {0:poles-1}
  b = 100000 + 200 * j;
  n = 100000 + 200 * ((j + 1) % (poles + 1 - ring));
  a = (j + 0.5) * pole_pitch;
  coils[] = {};
  For side In {0:1}
    s = 2 * side - 1;
    p = b + 10 + 10 * side;
    For k In {0:5}
      Point(p + k) = {along[k] * Cos(a) - s * across[k] * Sin(a), along[k] * Sin(a) + s * across[k] * Cos(a), 0, sizes[k]};
    EndFor
    For k In {0:4}
      Line(p + k) = {p + k, p + k + 1};
    EndFor
    For k In {0:2}
      h = b + 40 + 30 * side + 10 * k;
      For i In {0:3}
        u = packs[k] + 0.051 * (i == 1 || i == 2);
        v = s * (i < 2 ? 0.1665 : widths[k]);
        Point(h + i) = {u * Cos(a) - v * Sin(a), u * Sin(a) + v * Cos(a), 0, 0.6 * pole_cell};
      EndFor
      For i In {0:3}
        Line(h + i) = {h + i, h + (i + 1) % 4};
      EndFor
      Curve Loop(h) = {h:h+3};
      Plane Surface(h) = {h};
      coils[] += h;
      If (k == 0 && side != j % 2) inner_go[] += h; EndIf
      If (k == 0 && side == j % 2) inner_return[] += h; EndIf
      If (k > 0 && side != j % 2) outer_go[] += h; EndIf
      If (k > 0 && side == j % 2) outer_return[] += h; EndIf
    EndFor
  EndFor
  Point(b + 2) = {(crown - face) * Cos(a), (crown - face) * Sin(a), 0};
  Circle(b + 2) = {b + 15, b + 2, b + 25};
  Transfinite Curve{b + 2} = 1 + Ceil(0.43 / face_cell) Using Bump 0.5;
  Line(b + 3) = {b, b + 10};
  Line(b + 4) = {b + 10, b + 20};
  Line(b + 5) = {b + 20, n};
  Curve Loop(b) = {b+10:b+14, b + 2, -(b+24):-(b+20), -(b + 4)};
  Plane Surface(b) = {b};
  Curve Loop(b + 1) = {b + 3, b+10:b+14, b + 2, -(b+24):-(b+20), b + 5, n, n + 1,
                       -(51+42*j):-(10+42*j), -(b + 1), -b};
  Plane Surface(b + 1) = {b + 1, coils[]};
  steel[] += b; rotor_air[] += b + 1; underside[] += {b+3:b+5};
EndFor

Physical Surface("stator_core") = {iron[]};
Physical Surface("top_bars") = {top[]};
Physical Surface("bottom_bars") = {bottom[]};
Physical Surface("poles") = {steel[]};
Physical Surface("inner_go") = {inner_go[]};
Physical Surface("inner_return") = {inner_return[]};
Physical Surface("outer_go") = {outer_go[]};
Physical Surface("outer_return") = {outer_return[]};
Physical Surface("field_coils") = {inner_go[], inner_return[], outer_go[], outer_return[]};
Physical Surface("air") = {stator_air[], rotor_air[]};
Physical Curve("sliding") = {10:9+arcs};
Physical Curve("back") = {back[]};
Physical Curve("underside") = {underside[]};
If (!ring)
  first[] = {10000:10004, 100000, 100001};
  last[] = {10000+100*slots:10004+100*slots, 100000 + 200 * poles, 100001 + 200 * poles};
  Periodic Curve{last[]} = {first[]} Rotate{{0, 0, 1}, {0, 0, 0}, mag_sectors * Pi / 6};
  Physical Curve("start") = {first[]};
  Physical Curve("finish") = {last[]};
EndIf
