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
        # Its Gauss points in the HTS need a finer mesh than nodal quadrature does.
        subprocess.run(["gmsh", "-2", HERE.parent / "meshes" / "transformer.geo", "-setnumber",
                        "hts_refine", "1.8", "-format", "msh22", "-o", "transformer.msh", "-v", "1"],
                       cwd=work, check=True)
        subprocess.run(["getdp", "transformer.pro", "-solve", "Cycle", "-v", "1"], cwd=work,
                       check=True, stdout=subprocess.DEVNULL)
        loss, field, failed = map(float, (work / "result.txt").read_text().split()[-3:])
    if failed:
        sys.exit(f"GetDP did not converge in {failed:.0f} steps")
    print(json.dumps({"loss_per_cycle": loss, "core_field": field}))


if __name__ == "__main__":
    main()
