// To be included: fills a box with blocks of hexahedra, between the planes xs[], ys[] and zs[].
// nx[] counts the cells between two planes. Each is gx[] times as long as the one before, or, where
// that is negative, the cells at both ends are -gx[] times as long as those in the middle.
// With `simplices = 1` the hexahedra are cut into tetrahedra. Find parts with `In BoundingBox`,
// widened by `slack`.
DefineConstant[simplices = 0];
slack = 1e-7;

Macro Divide
  If (growth < 0)
    Transfinite Curve{curve} = cells + 1 Using Bump -growth;
  Else
    Transfinite Curve{curve} = cells + 1 Using Progression growth;
  EndIf
Return

Macro Fill
  Curve Loop(side) = {rim[]}; Plane Surface(side) = {side}; Transfinite Surface{side};
  If (!simplices) Recombine Surface{side}; EndIf
Return

// An entity's number is that of its last corner, plus 1000, 2000 or 3000 for its axis.
For k In {0:#zs[] - 1}
  For j In {0:#ys[] - 1}
    For i In {0:#xs[] - 1}
      p = 1 + i + 10*j + 100*k;
      Point(p) = {xs[i], ys[j], zs[k]};
      If (i) curve = 1000 + p; Line(curve) = {p - 1, p}; cells = nx[i - 1]; growth = gx[i - 1]; Call Divide; EndIf
      If (j) curve = 2000 + p; Line(curve) = {p - 10, p}; cells = ny[j - 1]; growth = gy[j - 1]; Call Divide; EndIf
      If (k) curve = 3000 + p; Line(curve) = {p - 100, p}; cells = nz[k - 1]; growth = gz[k - 1]; Call Divide; EndIf
      If (j && k) side = 1000 + p; rim[] = {1900 + p, 3000 + p, -2000 - p, -2990 - p}; Call Fill; EndIf
      If (i && k) side = 2000 + p; rim[] = {900 + p, 3000 + p, -1000 - p, -2999 - p}; Call Fill; EndIf
      If (i && j) side = 3000 + p; rim[] = {990 + p, 2000 + p, -1000 - p, -1999 - p}; Call Fill; EndIf
      If (i && j && k)
        Surface Loop(p) = {999 + p, 1000 + p, 1990 + p, 2000 + p, 2900 + p, 3000 + p};
        Volume(p) = {p};
        Transfinite Volume{p} = {p - 111, p - 110, p - 100, p - 101, p - 11, p - 10, p, p - 1};
      EndIf
    EndFor
  EndFor
EndFor

x0 = xs[0] - slack; x1 = xs[#xs[] - 1] + slack;
y0 = ys[0] - slack; y1 = ys[#ys[] - 1] + slack;
z0 = zs[0] - slack; z1 = zs[#zs[] - 1] + slack;
low_x[] = Surface In BoundingBox{x0, y0, z0, x0 + 2*slack, y1, z1};
low_y[] = Surface In BoundingBox{x0, y0, z0, x1, y0 + 2*slack, z1};
low_z[] = Surface In BoundingBox{x0, y0, z0, x1, y1, z0 + 2*slack};
high_x[] = Surface In BoundingBox{x1 - 2*slack, y0, z0, x1, y1, z1};
high_y[] = Surface In BoundingBox{x0, y1 - 2*slack, z0, x1, y1, z1};
high_z[] = Surface In BoundingBox{x0, y0, z1 - 2*slack, x1, y1, z1};
