// Loss of a power-law block in an alternating field in GetDP: h-phi formulation on an eighth of it,
// with the Newton iterations and the time stepping of h_phi.pro.
DefineConstant[jc = 2.5e6, n = 25, tesla = 0.02, freq = 50, steps = 100, tolerance = 1e-2, maxIterations = 40];

Group {
  Conductor = Region[1];
  Air = Region[2];
  Equator = Region[5];
  Outside = Region[6];
  Faces = Region[7];
  Domain = Region[{Air, Conductor}];
}

Function {
  mu0 = 4e-7 * Pi; ec = 1e-4; dt0 = 1 / freq / steps;
  rho[] = ec / jc * (Norm[$1] / jc)^(n - 1);
  along[] = (n - 1) * ec / jc^3 * (Norm[$1] / jc)^(n - 3) * SquDyadicProduct[$1];
}

Jacobian { { Name Vol; Case { { Region All; Jacobian Vol; } } } }
Integration { { Name Int; Case { { Type Gauss; Case {
  { GeoElement Tetrahedron; NumberOfPoints 4; } { GeoElement Hexahedron; NumberOfPoints 6; } } } } } }

Constraint {
  { Name Potential; Case {
    { Region Equator; Value 0; }
    { Region Outside; Value Z[] * tesla / mu0; TimeFunction Sin[2 * Pi * freq * $Time]; }
  } }
  { Name Tangential; Case { { Region Equator; Value 0; } } }
}

FunctionSpace { { Name Field; Type Form1;
  BasisFunction {
    { Name phi; NameOfCoef cphi; Function BF_GradNode; Support Domain; Entity NodesOf[Air]; }
    { Name edge; NameOfCoef cedge; Function BF_Edge; Support Conductor; Entity EdgesOf[All, Not Faces]; }
  }
  Constraint {
    { NameOfCoef cphi; EntityType NodesOf; NameOfConstraint Potential; }
    { NameOfCoef cedge; EntityType EdgesOf; NameOfConstraint Tangential; }
  }
} }

Formulation { { Name HPhi; Type FemEquation;
  Quantity { { Name h; Type Local; NameOfSpace Field; } }
  Equation {
    Integral { DtDof[mu0 * Dof{h}, {h}]; In Domain; Integration Int; Jacobian Vol; }
    Integral { [(rho[{d h}] * TensorDiag[1, 1, 1] + along[{d h}]) * Dof{d h}, {d h}]; In Conductor; Integration Int; Jacobian Vol; }
    Integral { [(1 - n) * rho[{d h}] * {d h}, {d h}]; In Conductor; Integration Int; Jacobian Vol; }
  }
} }

Resolution { { Name Cycle;
  System { { Name S; NameOfFormulation HPhi; } }
  Operation {
    SetExtrapolationOrder[1];
    InitSolution[S];
    Evaluate[$solves = 0, $loss = 0, $before = 0];
    TimeLoopTheta[0, 1 / freq, dt0, 1] {
      Evaluate[$iteration = 0, $change = 1, $power = 0];
      While[$change > tolerance && $change < 1e30 && $iteration < maxIterations] {
        Generate[S]; Solve[S];
        Evaluate[$last = $power]; PostOperation[Power];
        Evaluate[$change = Abs[$power - $last] / (Abs[$power] + 1e-12), $iteration = $iteration + 1, $solves = $solves + 1];
      }
      Test[$change <= tolerance] {
        Evaluate[$loss = $loss + ($power + $before) * Max[0, Min[$DTime, $Time - 0.5 / freq]], $before = $power];
        SetDTime[Max[Min[Min[dt0, 1.5 * $DTime], 1 / freq - $Time], 1e-6 * dt0]];
      } {
        RemoveLastSolution[S]; SetTime[$Time - $DTime]; SetTimeStep[$TimeStep - 1]; SetDTime[$DTime / 2];
      }
    }
    Print[{$loss, $solves}, Format "%.8g %g", File "result.txt"];
  }
} }

PostProcessing { { Name HPhi; NameOfFormulation HPhi; Quantity {
  { Name power; Value { Integral { [rho[{d h}] * SquNorm[{d h}]]; In Conductor; Integration Int; Jacobian Vol; } } }
} } }

PostOperation { { Name Power; NameOfPostProcessing HPhi; LastTimeStepOnly 1; Operation {
  Print[power[Conductor], OnGlobal, Format Table, StoreInVariable $power, File "power.txt"];
} } }
