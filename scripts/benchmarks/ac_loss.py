"""The speed of 2D magnetics: against GetDP, and as problems grow."""
from typing import Any, Callable

from .runs import Run, median, print_table, run_coldfield, run_peer, start_up

# First-cycle losses in J/m, by integral methods, and how many times faster than the peer to be.
CASES = {"rod": (1.7111e-3, 3), "tape": (4.6236e-4, 10), "stack": (1.7105e-2, 15)}


def typical(file: str, *settings: str, repeats: int = 5) -> Run:
    return median(run_coldfield(file, settings) for _ in range(repeats))


def error(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.2f} %"


def against_peer() -> None:
    rows: list[list[Any]] = []
    peers = {}
    for name, (reference, target) in CASES.items():
        ours = typical(f"benchmarks/{name}.prm")
        peer = peers[name] = run_peer("run.py", name)
        rows.append([name, error(ours.result("loss_per_cycle"), reference),
                     error(peer.report["loss_per_cycle"], reference), f"{ours.seconds:.2f}",
                     f"{peer.seconds:.2f}", f"{peer.seconds / ours.seconds:.1f}", target,
                     f"{ours.megabytes:.0f}", f"{peer.megabytes:.0f}"])
    print_table(["Case", "Error", "GetDP's error", "Time (s)", "GetDP's time (s)", "Times faster",
                 "Target", "Peak MB", "GetDP's MB"], rows)

    idle = start_up()
    lead = typical("current_lead.prm").seconds - idle.seconds
    print(f"\nStart-up takes {idle.seconds:.2f} s and {idle.megabytes:.0f} MB. Less that, one "
          f"coupled run of the current lead takes {lead:.2f} s:\n"
          f"{lead / peers['tape'].seconds:.3f} of GetDP's time for the tape (target 0.1).")


def halving() -> None:
    print_table(["Case", "Error", "With half the cell size", "With half the step"], (
        [name, *(error(run_coldfield(f"benchmarks/{name}.prm", [change]).result("loss_per_cycle"),
                       reference) for change in ("refine=1", "refine=2", "steps=160"))]
        for name, (reference, _) in CASES.items()))


def scaling() -> None:
    idle = start_up()

    def growth(title: str, small: Run, large: Run, target: str) -> list[Any]:
        seconds = [run.seconds - idle.seconds for run in (small, large)]
        megabytes = [run.megabytes - idle.megabytes for run in (small, large)]
        return [title, f"{small.statistic('unknowns')} to {large.statistic('unknowns')}",
                f"{seconds[0]:.2f} to {seconds[1]:.2f}", f"{seconds[1] / seconds[0]:.1f}",
                f"{megabytes[1] / megabytes[0]:.1f}", target]

    rod, stack = "benchmarks/rod.prm", "benchmarks/stack.prm"
    print_table(
        ["Less start-up", "Unknowns", "Time (s)", "Times the time", "Times the memory", "Target"],
        [growth("Stack, 10 to 100 tapes", typical(stack, repeats=7),
                typical(stack, "count=100", repeats=3), "time 20"),
         growth("Rod, refined", typical(rod, repeats=7), typical(rod, "refine=3.4", repeats=3),
                "time 40, memory 12")])


def homogenization() -> None:
    quiet = "Output/Field frames=0"
    tapes = run_coldfield("pancake_coil.prm", ["turns=100", "amps=35", quiet])
    stack = typical("pancake_stack.prm", quiet, repeats=3)
    print_table(["100 turns, tape by tape (s)", "Homogenized (s)", "Times faster", "Target",
                 "Difference in loss"],
                [[f"{tapes.seconds:.2f}", f"{stack.seconds:.2f}",
                  f"{tapes.seconds / stack.seconds:.1f}", 5,
                  error(stack.result("loss_per_cycle"), tapes.result("loss_per_cycle"))]])


BENCHMARKS: dict[str, Callable[[], None]] = {
    "peer": against_peer,
    "halving": halving,
    "scaling": scaling,
    "homogenization": homogenization,
}
