"""The campaigns of the generator's rotor, and the cost of one design of the gearless drive."""
from typing import Any, Callable

from .campaigns import Campaign
from .runs import ROOT, print_table, run_coldfield, run_peer

FILES = ROOT / "parameter_files"
SEARCHES = ("Hooke-Jeeves", "Nelder-Mead", "random search", "differential evolution")

# The file, the body's strength in MPa, the objective, and its best known value.
PROBLEMS = {
    "P4": ("test_functions/field_winding.prm", None, "f", 0.52765),
    "P5-thesis, 300 MPa": ("generator_rotor.prm", 300, "armature_field", 1.0880),
    "P5-thesis, 400 MPa": ("generator_rotor.prm", 400, "armature_field", 1.1555),
    "P5-physical, 300 MPa": ("generator_rotor_physical.prm", 300, "armature_field", 1.0128),
    "P5-physical, 400 MPa": ("generator_rotor_physical.prm", 400, "armature_field", 1.2376),
}


def best_of(problem: str, method: str) -> str:
    file, strength, objective, _ = PROBLEMS[problem]
    settings: dict[str, Any] = {"Method": method, "Evaluations": 10000}
    if strength:
        settings["Constants/strength"] = f"{strength}*MPa"
    summary = Campaign(FILES / file, settings, ranks=1).summary()
    return f"{summary['best']['results'][objective]:.5g} ({summary['evaluations']})"


def generator() -> None:
    print_table(["Problem", "Best known", *SEARCHES],
                ([name, problem[3], *(best_of(name, method) for method in SEARCHES)]
                 for name, problem in PROBLEMS.items()))


def gearless_drive() -> None:
    ours = run_coldfield("gearless_drive.prm")
    peer = run_peer("run.py", "stack")
    print_table(["One evaluation (CPU s)", "GetDP's stack (CPU s)", "Ratio", "Target", "Peak MB",
                 "Target"],
                [[f"{ours.cpu_seconds:.1f}", f"{peer.cpu_seconds:.1f}",
                  f"{ours.cpu_seconds / peer.cpu_seconds:.2f}", "under 6", f"{ours.megabytes:.0f}",
                  "under 4000"]])


BENCHMARKS: dict[str, Callable[[], None]] = {
    "generator": generator,
    "gearless-drive": gearless_drive,
}
