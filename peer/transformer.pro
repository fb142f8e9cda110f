// The open-core transformer in GetDP, on the mesh of meshes/transformer.geo. The unknowns are the
// potential a, the HTS's current density j (over jc, constant in a cell) and its voltage u.
// Newton iterations and BDF2.
DefineConstant[steps = 100, tolerance = 3e-4];

Group {
  Core = Region[1]; Copper = Region[2]; Hts = Region[3]; Air = Region[4];
  Fixed = Region[{5, 6}];
  Linear = Region[{Copper, Hts, Air}];
  Domain = Region[{Core, Linear}];
}

Function {
  mu0 = 4e-7 * Pi; ec = 1e-4; jc = 1e7; n = 20; freq = 50; dt = 1 / freq / steps;
  copper[] = 1e6 * Sin[2 * Pi * freq * $Time];
  hts[] = 4.6e6 * Sin[2 * Pi * freq * Min[$Time, 0.25 / freq]];

  // Straight beyond 1.45 jc, which no solution reaches, so that an overshoot comes back quickly.
  capped[] = Max[-1.45, Min[$1, 1.45]];
  slope[] = n * ec * Abs[capped[$1]]^(n - 1);
  field[] = slope[$1] * (capped[$1] / n + $1 - capped[$1]);

  steep[] = 10 * Exp[1.8 * Min[SquNorm[$1], 4.5]];
  nu[] = 200 + steep[$1];
  stiffening[] = 3.6 * steep[$1] * SquDyadicProduct[$1];
}

Jacobian { { Name Vol; Case { { Region All; Jacobian Vol; } } } }
Integration {
  { Name Int; Case { { Type Gauss; Case {
    { GeoElement Triangle; NumberOfPoints 1; } { GeoElement Quadrangle; NumberOfPoints 4; } } } } }
  { Name Centre; Case { { Type Gauss; Case { { GeoElement Quadrangle; NumberOfPoints 1; } } } } }
}
Constraint { { Name Fixed; Case { { Region Fixed; Value 0; } } } }

FunctionSpace {
  { Name Potential; Type Form0;
    BasisFunction { { Name sa; NameOfCoef ca; Function BF_Node; Support Domain; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef ca; EntityType NodesOf; NameOfConstraint Fixed; } } }
  { Name Density; Type Form3;
    BasisFunction { { Name sj; NameOfCoef cj; Function BF_Volume; Support Hts; Entity VolumesOf[All]; } } }
  { Name Voltage; Type Scalar;
    BasisFunction { { Name su; NameOfCoef cu; Function BF_Region; Support Hts; Entity Hts; } } }
}

Formulation { { Name AJ; Type FemEquation;
  Quantity {
    { Name a; Type Local; NameOfSpace Potential; }
    { Name j; Type Local; NameOfSpace Density; }
    { Name u; Type Local; NameOfSpace Voltage; }
  }
  Equation {
    Integral { [Dof{d a} / mu0, {d a}]; In Linear; Integration Int; Jacobian Vol; }
    Integral { [nu[{d a}] * Dof{d a}, {d a}]; In Core; Integration Int; Jacobian Vol; }
    Integral { [stiffening[{d a}] * Dof{d a}, {d a}]; In Core; Integration Int; Jacobian Vol; }
    Integral { [-stiffening[{d a}] * {d a}, {d a}]; In Core; Integration Int; Jacobian Vol; }
    Integral { [-copper[], {a}]; In Copper; Integration Int; Jacobian Vol; }
    Integral { [-jc * Dof{j}, {a}]; In Hts; Integration Centre; Jacobian Vol; }

    Integral { [jc * slope[{j}] * Dof{j}, {j}]; In Hts; Integration Centre; Jacobian Vol; }
    Integral { [jc * (field[{j}] - slope[{j}] * {j}), {j}]; In Hts; Integration Centre; Jacobian Vol; }
    Integral { [jc * 1.5 / dt * Dof{a}, {j}]; In Hts; Integration Centre; Jacobian Vol; }
    Integral { [jc * (0.5 * {a}[2] - 2 * {a}[1]) / dt, {j}]; In Hts; Integration Centre; Jacobian Vol; }
    Integral { [-jc * Dof{u}, {j}]; In Hts; Integration Centre; Jacobian Vol; }

    Integral { [jc * Dof{j}, {u}]; In Hts; Integration Centre; Jacobian Vol; }
    Integral { [-hts[], {u}]; In Hts; Integration Centre; Jacobian Vol; }
  }
} }

Resolution { { Name Cycle;
  System { { Name S; NameOfFormulation AJ; } }
  Operation {
    InitSolution[S]; InitSolution[S];
    Evaluate[$loss = 0, $before = 0, $failed = 0];
    TimeLoopTheta[0, 1.25 / freq, dt, 1] {
      Evaluate[$iteration = 0, $change = 1, $power = 0];
      While[$change > tolerance && $iteration < 100] {
        Generate[S]; Solve[S];
        Evaluate[$last = $power]; PostOperation[Power];
        Evaluate[$change = Abs[$power - $last] / (Abs[$power] + 1e-12), $iteration = $iteration + 1];
      }
      Print[{$Time, $iteration, $power}, Format "t = %g: %g iterations, %g W/m"];
      Evaluate[$failed = $failed + !($change <= tolerance)];
      Evaluate[$loss = $loss + 4 * ($power + $before) * Max[0, Min[dt, $Time - 0.75 / freq]], $before = $power];
    }
    PostOperation[Flux];
    Print[{$loss, $flux / $area, $failed}, Format "%.8g %.8g %g", File "result.txt"];
  }
} }

PostProcessing { { Name AJ; NameOfFormulation AJ; Quantity {
  { Name power; Value { Integral { [jc * {j} * field[{j}]]; In Hts; Integration Centre; Jacobian Vol; } } }
  { Name flux; Value { Integral { [-CompX[{d a}]]; In Core; Integration Int; Jacobian Vol; } } }
  { Name area; Value { Integral { [1]; In Core; Integration Int; Jacobian Vol; } } }
} } }

PostOperation {
  { Name Power; NameOfPostProcessing AJ; LastTimeStepOnly 1; Operation {
    Print[power[Hts], OnGlobal, Format Table, StoreInVariable $power, File "scratch.txt"];
  } }
  { Name Flux; NameOfPostProcessing AJ; LastTimeStepOnly 1; Operation {
    Print[flux[Core], OnGlobal, Format Table, StoreInVariable $flux, File "scratch.txt"];
    Print[area[Core], OnGlobal, Format Table, StoreInVariable $area, File "scratch.txt"];
  } }
}
