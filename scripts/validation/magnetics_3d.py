"""3D magnetics against measurements and other codes."""
from .case import Case

INDUCTOR = ["B_gap", "B_bulk", "B_mean", "working_harmonic"]
# With this current density, tesla read as mT for each A/mm².
IND2 = ("coil_inner=20*mm", "coil_outer=32*mm", "coil_length=45*mm", "spacing=30*mm",
        "inner_radius=23*mm", "outer_radius=28*mm", "bulk_length=25*mm", "bulk_angle=57*deg",
        "probe_radius=32*mm", "current_density=1e9")
DEVICES = {"IND1": ((), [0.41815, 0.15091, 0.30237, 0.15173], 2e-4),
           "IND2": (IND2, [3.6007, 0.8971, 2.0760, 1.4953], 2e-3),
           "IND2 at z = 10 mm": ((*IND2, "probe_z=10*mm"), [4.2117, 2.2918, 3.1006, 1.0679], 2e-3)}

TITLE = "Magnetics in 3D"
CASES = [
    Case("Cube, 20 mT", "validation/cube.prm", (), "loss_per_cycle", 2.817e-4, "COMSOL", 0.05),
    Case("Cube, 5 mT", "validation/cube.prm", ("tesla=5*mT",), "loss_per_cycle", 1.668e-5,
         "COMSOL", 0.1),
    Case("Extruded rod", "validation/extruded_rod.prm", (), "loss_per_cycle", 1.690e-3,
         "2D integral method", 0.02),
    Case("Revolved disc", "validation/revolved_disc.prm", (), "trapped_field", 1.094,
         "2D integral method", 0.02),
    Case("TEAM 7, 1 + rms error over the peak", "validation/team7.prm",
         ("Results/agreement=1 + rms_error",), "agreement", 1, "measured", 0.04),
    *(Case(f"TEAM 20, {turns} ampere-turns", "validation/team20.prm", (f"ampere_turns={turns}",),
           "force", force, "measured", 0.05)
      for turns, force in {1000: 8.2, 3000: 54.5, 4500: 75.1, 5000: 80.2}.items()),
    *(Case(f"Inductor {name}, fine mesh, `{result}`", "screened_inductor.prm",
           (*settings, "fineness=3"), result, value, "hexahedra of order 5",
           round(slack / value, 5))
      for name, (settings, values, slack) in DEVICES.items()
      for result, value in zip(INDUCTOR, values)),
]
