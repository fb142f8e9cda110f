"""How well and how fast campaigns search. Each benchmark prints a Markdown table."""
import csv
import json
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Optional

from .runs import COLDFIELD, ROOT, install, print_table

LEAD = ROOT / "parameter_files" / "current_lead.prm"
TEST_FUNCTIONS = ROOT / "parameter_files" / "test_functions"
LEAST_LEAK = {"Minimize": "heat_leak", "Population": 12}
TARGET_LEAK = 0.141
INTERRUPTED = 75

Row = dict[str, str]


class Campaign:
    """One `optimize`, started at once in a folder of its own."""

    def __init__(self, file: Path, settings: dict[str, Any], ranks: int,
                 program: Path = COLDFIELD) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.output = Path(self.folder.name) / "output"
        command = [str(program), "optimize", str(file), "--output", str(self.output)]
        for name, value in settings.items():
            command += ["--set", f"{name if '/' in name else 'Optimization/' + name}={value}"]
        if ranks > 1:
            launcher = ["mpirun", "-q", "-np", str(ranks), "--oversubscribe", "--bind-to", "none"]
            command = launcher + command
        as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        self.process = subprocess.Popen(command, env=os.environ | as_root,
                                        stdout=subprocess.DEVNULL)

    def summary(self) -> Any:
        if self.process.wait() not in (0, INTERRUPTED):
            raise subprocess.CalledProcessError(self.process.returncode, self.process.args)
        return json.loads((self.output / "summary.json").read_text())

    def rows(self) -> list[Row]:
        table = self.output / "evaluations.csv"
        return list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []

    def wait_until(self, is_reached: Callable[[list[Row]], Any]) -> None:
        while self.process.poll() is None and not is_reached(self.rows()):
            time.sleep(0.5)

    def peak_megabytes_at(self, evaluations: int) -> float:
        self.wait_until(lambda rows: len(rows) >= evaluations)
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


def leaks(rows: list[Row]) -> dict[int, float]:
    return {int(row["evaluation"]): float(row["heat_leak"])
            for row in rows if row["feasible"] == "1"}


def first_on_target(rows: list[Row]) -> Optional[int]:
    return min((n for n, leak in leaks(rows).items() if leak <= TARGET_LEAK), default=None)


def search_until_target(settings: dict[str, Any]) -> list[Any]:
    """The evaluation that first meets the target, and the heat leak there."""
    campaign = Campaign(LEAD, LEAST_LEAK | settings, ranks=2)
    campaign.wait_until(first_on_target)
    campaign.process.send_signal(signal.SIGUSR1)
    campaign.summary()
    rows = campaign.rows()
    first = first_on_target(rows)
    return [first or "never", f"{leaks(rows)[first] if first else min(leaks(rows).values()):.4f}"]


def lead_search() -> None:
    print_table([f"{TARGET_LEAK} W first at", "Heat leak (W)"],
                [search_until_target({"Evaluations": 600})])


def surrogate_search() -> None:
    settings = {"Method": "surrogate-assisted differential evolution", "Evaluations": 100}
    print_table(["Seed", f"{TARGET_LEAK} W first at", "Heat leak (W)"],
                ([seed, *search_until_target(settings | {"Seed": seed})] for seed in range(1, 6)))


def memory_growth() -> None:
    """The lead with all three physics, made cheap by two slices and a short transient."""
    cheap = {"Coupling/Slices": 2, "Heat/End time": 1, "Evaluations": 1010}
    campaign = Campaign(LEAD, LEAST_LEAK | cheap, ranks=1)
    early, late = campaign.peak_megabytes_at(100), campaign.peak_megabytes_at(1000)
    campaign.summary()
    print_table(["Peak MB after 100", "After 1,000", "Growth"],
                [[f"{early:.1f}", f"{late:.1f}", f"{100 * (late / early - 1):.1f} %"]])


def two_ranks() -> None:
    rates = []
    for ranks in (1, 2):
        statistics = Campaign(LEAD, LEAST_LEAK | {"Evaluations": 72}, ranks).summary()["statistics"]
        rates.append(statistics["solved"] / statistics["search_seconds"])
    print_table(["Evaluations a second, 1 rank", "2 ranks", "Ratio"],
                [[f"{rates[0]:.2f}", f"{rates[1]:.2f}", f"{rates[1] / rates[0]:.2f}"]])


def many_ranks() -> None:
    """Four generations of designs that only wait, for 0.5 to 1.5 s."""
    install("test")
    subprocess.run([ROOT / "scripts" / "build.sh", "-DCOLDFIELD_TESTS=ON", "campaign_rig"],
                   check=True, stdout=subprocess.DEVNULL)
    settings = {"Method": "differential evolution", "Population": 256, "Evaluations": 1024,
                "Constants/wait": "0.5 + mod(1e6*(x1 + x2), 1)"}
    statistics = Campaign(TEST_FUNCTIONS / "rosenbrock.prm", settings, 32,
                          ROOT / "build" / "tests" / "campaign_rig").summary()["statistics"]
    print_table(["Ranks", "Evaluations", "Seconds", "Busy"],
                [[32, statistics["solved"], f"{statistics['search_seconds']:.1f}",
                  f"{100 * statistics['busy_share']:.1f} %"]])


def smes_search() -> None:
    summary = Campaign(ROOT / "parameter_files" / "smes_global.prm", {}, ranks=2).summary()
    results = summary["best"]["results"]
    print_table(["Stray field (µT)", "Energy (MJ)", "Evaluations", "Seconds on 2 ranks"],
                [[f"{1e6 * results['stray_field']:.3f}", f"{1e-6 * results['energy']:.3f}",
                  summary["evaluations"], f"{summary['statistics']['wall_seconds']:.1f}"]])


def test_functions() -> None:
    def optimum(function: str, method: str) -> str:
        settings = {"Method": method, "Evaluations": 6000}
        summary = Campaign(TEST_FUNCTIONS / f"{function}.prm", settings, ranks=1).summary()
        value = summary["best"]["results"]["f"]
        return f"{value:{'.0e' if abs(value) < 0.01 else '.6g'}} ({summary['evaluations']})"

    methods = ["Hooke-Jeeves", "Nelder-Mead", "random search", "SQP"]
    optima = {"kuester_mize": -3873.92, "rosenbrock": 0, "powell": 0, "weighted_squares": 0,
              "rosen_suzuki": -44, "field_winding": 0.52765}
    print_table(["Function", "Optimum", *methods],
                [[f"`{function}`", known, *(optimum(function, method) for method in methods)]
                 for function, known in optima.items()])


BENCHMARKS: dict[str, Callable[[], None]] = {
    "lead-search": lead_search,
    "surrogate-search": surrogate_search,
    "memory-growth": memory_growth,
    "two-ranks": two_ranks,
    "many-ranks": many_ranks,
    "smes-search": smes_search,
    "test-functions": test_functions,
}
