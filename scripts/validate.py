#!/usr/bin/env python3
"""Runs every validation case, and prints its value, reference, origin and error as Markdown.

The exit status is 1 if any is outside its tolerance. docs/validation.md holds the current tables.
"""
import argparse
import sys
from functools import cache
from typing import Any

from benchmarks.runs import Run, build, print_table, run_coldfield
from discovery import modules_with
from validation.case import Case


@cache
def run(file: str, settings: tuple[str, ...]) -> Run:
    return run_coldfield(file, [*settings, "Output/Field frames=0"], one_core=False)


def check(case: Case) -> list[Any]:
    value = run(case.file, case.settings).result(case.result)
    reference = case.reference() if callable(case.reference) else case.reference
    error = value / reference - 1
    return [case.title, f"{value:.5g}", f"{reference:.5g}", case.origin, f"{100 * error:+.2f} %",
            f"{100 * case.tolerance:g} %", "ok" if abs(error) <= case.tolerance else "FAILED"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only cases whose title has one of these")
    words = [word.lower() for word in parser.parse_args().words] or [""]
    build()
    verdicts = []
    for module in modules_with("CASES", "validation"):
        chosen = [case for case in module.CASES
                  if any(word in case.title.lower() for word in words)]
        if chosen:
            print(f"\n## {module.TITLE}\n")
            rows = [check(case) for case in chosen]
            print_table(["Case", "Value", "Reference", "Origin", "Error", "Accepted", ""], rows)
            verdicts += [row[-1] for row in rows]
    failed = verdicts.count("FAILED")
    print(f"\n{len(verdicts) - failed} passed, {failed} failed")
    sys.exit(1 if failed or not verdicts else 0)


if __name__ == "__main__":
    main()
