#!/usr/bin/env python3
"""Builds Coldfield, installs its peers if they are missing, and prints benchmarks as Markdown.

Run it on an idle machine. With no name, it runs those of docs/performance.md.
"""
import argparse

from benchmarks import ac_loss
from benchmarks.runs import build
from discovery import modules_with

MODULES = modules_with("BENCHMARKS", "benchmarks")
BENCHMARKS = {name: run for module in MODULES for name, run in module.BENCHMARKS.items()}
assert len(BENCHMARKS) == sum(len(module.BENCHMARKS) for module in MODULES), "a name is used twice"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="of: all, " + ", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(ac_loss.BENCHMARKS)
    if names == ["all"]:
        names = list(BENCHMARKS)
    for name in set(names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark '{name}'; there are: {', '.join(BENCHMARKS)}")
    build()
    for name in names:
        print(f"\n## {name}\n", flush=True)
        BENCHMARKS[name]()


if __name__ == "__main__":
    main()
