#!/usr/bin/env python3
"""Solves the open-core transformer with GetDP; prints one JSON line."""
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        shutil.copy(HERE / "transformer.pro", work)
        # A current that is constant in each cell needs a finer mesh than a nodal one.
        subprocess.run(["gmsh", "-2", HERE.parent / "meshes" / "transformer.geo", "-setnumber",
                        "hts_refine", "2", "-format", "msh22", "-o", "transformer.msh", "-v", "1"],
                       cwd=work, check=True)
        # MUMPS runs out of room for this saddle-point matrix unless it is told to take more.
        subprocess.run(["getdp", "transformer.pro", "-solve", "Cycle", "-v", "1",
                        "-mat_mumps_icntl_14", "300"], cwd=work, check=True,
                       stdout=subprocess.DEVNULL)
        loss, field, failed = map(float, (work / "result.txt").read_text().split()[-3:])
    if failed:
        sys.exit(f"GetDP did not converge in {failed:.0f} steps")
    print(json.dumps({"loss_per_cycle": loss, "core_field": field}))


if __name__ == "__main__":
    main()
