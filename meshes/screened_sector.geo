// Half a bulk and half a gap of a ring of annular bulks, above z = 0, in air. Metres and radians.
// The cells shrink towards the bulk's edges, where the field is singular, and towards the
// probe's cylinder.
DefineConstant[bulks = 4, inner_radius = 0.1, outer_radius = 0.105, bulk_length = 0.05, bulk_angle = Pi/4];
DefineConstant[probe_radius = 0.124, fineness = 1];
SetFactory("OpenCASCADE");

span = Pi/bulks; reach = 5*outer_radius; half = bulk_length/2; start = span - bulk_angle/2;
Cylinder(1) = {0, 0, 0, 0, 0, reach, reach, span};
Cylinder(2) = {0, 0, 0, 0, 0, half, outer_radius, bulk_angle/2};
Cylinder(3) = {0, 0, 0, 0, 0, half, inner_radius};
BooleanDifference(4) = {Volume{2}; Delete;}{Volume{3}; Delete;};
Rotate {{0, 0, 1}, {0, 0, 0}, start} { Volume{4}; }
BooleanFragments{Volume{1, 4}; Delete;}{}

slack = 1e-3*outer_radius;
bulk[] = Volume In BoundingBox{-reach, -reach, -slack, reach, reach, half + slack};
around[] = Volume{:}; around[] -= {bulk[]};
Physical Volume("bulk") = {bulk[]};
Physical Volume("air") = {around[]};
Physical Surface("walls") = CombinedBoundary{Volume{:};};

radius = "Sqrt(x^2 + y^2)";
across = StrCat("Min(Abs(", radius, Sprintf(" - %.9g), Abs(", inner_radius), radius, Sprintf(" - %.9g))", outer_radius));
turned = StrCat(Sprintf("(y*%.9g - x*(%.9g))", Cos(start), Sin(start)));
top = Sprintf("(z - %.9g)", half);
to_edges = StrCat("Sqrt(", across, "^2 + Min(", turned, "^2 + Max(0, ", top, ")^2, ", top, "^2 + Min(0, ", turned, ")^2))");
to_probe = StrCat("Sqrt((", radius, Sprintf(" - %.9g)^2 + Max(0, z - %.9g)^2)", probe_radius, 2*half));
Field[1] = MathEval;
Field[1].F = StrCat(Sprintf("Min(%.9g + %.9g*", 0.25*(outer_radius - inner_radius)/fineness^2, 0.6/fineness^0.5), to_edges,
                    Sprintf(", %.9g + %.9g*", 0.002*outer_radius/fineness, 0.11/fineness^0.8), to_edges, Sprintf(" + %.9g*", 0.6/fineness^0.5), to_probe, ")");
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
