// To be included: `Call Hexahedron` makes a block of hexahedra, which shares the edges and faces
// that earlier blocks have between the same points. Before it, set
//   corner[]  eight points: a face as (0, 0), (1, 0), (1, 1), (0, 1), then the one opposite
//   cells[]   how many along each of the three directions
//   bends[]   for the low and the high side of the second direction: whether the edges along the
//             first are arcs about (centre_x, centre_y).
// It leaves the volume in `block`, and the low and the high face of each direction in side[].
// Gmsh finishes a line before it follows a Call, so nothing may come after one.
block = 0; last_edge = 0; last_face = 0; last_centre = 100000;
centre_x = 0; centre_y = 0;
Mesh.LcIntegrationPrecision = 1e-5;  // The cells of an edge are even, and Gmsh is slow to prove it.

Macro JoinCorners
  If (!Exists(edge~{from}~{to}))
    last_edge += 1; edge~{from}~{to} = last_edge; edge~{to}~{from} = -last_edge;
    If (is_arc)
      last_centre += 1; start[] = Point{from}; finish[] = Point{to};
      Point(last_centre) = {centre_x, centre_y, (start[2] + finish[2])/2};
      Circle(last_edge) = {from, last_centre, to};
    Else
      Line(last_edge) = {from, to};
    EndIf
    Transfinite Curve{last_edge} = count + 1;
  EndIf
Return

// The face of the corners p, q, r and s is known by either of its diagonals.
Macro SpanCorners
  If (!Exists(face~{p}~{r}))
    last_face += 1;
    face~{p}~{r} = last_face; face~{r}~{p} = last_face; face~{q}~{s} = last_face; face~{s}~{q} = last_face;
    Curve Loop(last_face) = {edge~{p}~{q}, edge~{q}~{r}, edge~{r}~{s}, edge~{s}~{p}};
    Surface(last_face) = {last_face}; Transfinite Surface{last_face}; Recombine Surface{last_face};
  EndIf
  side[] += face~{p}~{r};
Return

edge_starts[] = {0, 4, 3, 7, 0, 1, 4, 5, 0, 1, 2, 3};
edge_ends[] = {1, 5, 2, 6, 3, 2, 7, 6, 4, 5, 6, 7};
face_corners[] = {0, 3, 7, 4, 1, 2, 6, 5, 0, 1, 5, 4, 3, 2, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7};

Macro Hexahedron
  For nth In {0:11}
    from = corner[edge_starts[nth]]; to = corner[edge_ends[nth]]; count = cells[Floor(nth/4)];
    is_arc = nth < 2 ? bends[0] : nth < 4 ? bends[1] : 0;
    Call JoinCorners;
  EndFor
  side[] = {};
  For nth In {0:20:4}
    p = corner[face_corners[nth]]; q = corner[face_corners[nth + 1]];
    r = corner[face_corners[nth + 2]]; s = corner[face_corners[nth + 3]];
    Call SpanCorners;
  EndFor
  block += 1;
  Surface Loop(block) = {side[]}; Volume(block) = {block}; Transfinite Volume{block} = {corner[]};
Return

// The same for the four points base[], and those whose numbers are `rise` more.
Macro Prism
  corner[] = {base[], base[0] + rise, base[1] + rise, base[2] + rise, base[3] + rise};
  Call Hexahedron;
Return
