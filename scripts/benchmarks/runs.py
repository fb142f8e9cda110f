"""Runs Coldfield and its peer as whole processes, and measures them."""
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[2]
COLDFIELD = ROOT / "build" / "coldfield"


@dataclass
class Run:
    seconds: float
    megabytes: float
    report: Any  # Coldfield's summary.json, or the peer's line of JSON.
    cpu_seconds: float = 0  # User and system, with all children.

    def result(self, name: str) -> float:
        return float(self.report["results"][name])

    def statistic(self, name: str) -> int:
        return int(self.report["statistics"][name])


def measure_run(command: Sequence[Any], one_core: bool) -> Run:
    """The memory is the peak of the largest process, and the report is what was printed."""
    cores = os.sched_getaffinity(0)
    start = time.perf_counter()
    with subprocess.Popen(
            [str(word) for word in command], stdout=subprocess.PIPE, text=True,
            preexec_fn=lambda: os.sched_setaffinity(0, {max(cores)} if one_core else cores)
    ) as process:
        printed = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"'{' '.join(map(str, command))}' ended with status {process.returncode}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, printed,
               usage.ru_utime + usage.ru_stime)


def measure(command: Sequence[Any], one_core: bool) -> tuple[float, float, str]:
    """The wall time, the peak resident memory of the largest process, and what was printed."""
    run = measure_run(command, one_core)
    return run.seconds, run.megabytes, run.report


def run_coldfield(file: str, settings: Iterable[str] = (), one_core: bool = True,
                  ranks: int = 1) -> Run:
    """`file` is absolute, or within parameter_files/."""
    flags = [word for setting in settings for word in ("--set", setting)]
    # Like a run without a launcher, these ranks need not look for networks.
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "pml", "ob1",
                "--mca", "btl", "self,vader", "-np", ranks] * (ranks > 1)
    with tempfile.TemporaryDirectory() as output:
        run = measure_run([*launcher, COLDFIELD, "run", ROOT / "parameter_files" / file,
                           "--output", output, *flags], one_core and ranks == 1)
        return replace(run, report=json.loads((Path(output) / "summary.json").read_text()))


def run_peer(script: str, *arguments: str) -> Run:
    install("peer")
    run = measure_run([sys.executable, ROOT / "peer" / script, *arguments], one_core=True)
    report = json.loads(run.report.splitlines()[-1])
    seconds = report.get("seconds", run.seconds)  # Less Python's own start.
    return replace(run, seconds=seconds, report=report)


def median(runs: Iterable[Run]) -> Run:
    ordered = sorted(runs, key=lambda run: run.seconds)
    return ordered[len(ordered) // 2]


def start_up() -> Run:
    """A run with nothing to solve."""
    with tempfile.NamedTemporaryFile("w", suffix=".prm") as file:
        file.write("subsection Results\n  set one = 1\nend\n")
        file.flush()
        return median(run_coldfield(file.name) for _ in range(7))


def install(group: str) -> None:
    subprocess.run([ROOT / "scripts" / "setup.sh", group], check=True, stdout=sys.stderr)


def build() -> None:
    install("build")
    subprocess.run([ROOT / "scripts" / "build.sh", "coldfield"], check=True, stdout=sys.stderr)


def print_row(cells: Iterable[Any]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print_row(header)
    print_row(["---"] * len(header))
    for cells in rows:
        print_row(cells)
