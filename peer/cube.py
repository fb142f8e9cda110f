#!/usr/bin/env python3
"""Times GetDP on the cube of parameter_files/validation/cube.prm; prints one JSON line.

Usage: cube.py [name=value ...]
"""
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASE: dict[str, float] = dict(cells=4, air_cells=4, grading=1, steps=100, tesla=0.02)


def main() -> None:
    case = CASE | {k: float(v) for k, v in (a.split("=") for a in sys.argv[1:])}
    flags = [word for k, v in case.items() for word in ("-setnumber", k, str(v))]
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "model.pro").write_text((HERE / "cube.pro").read_text())
        start = time.perf_counter()
        subprocess.run(["gmsh", "-3", HERE.parent / "meshes" / "block.geo", "-format", "msh22",
                        "-o", "model.msh", "-v", "1", *flags], cwd=work, check=True)
        subprocess.run(["getdp", "model.pro", "-solve", "Cycle", "-v", "1", *flags],
                       cwd=work, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
        eighth, solves = map(float, (work / "result.txt").read_text().split()[-2:])
    print(json.dumps({"case": "cube", "seconds": round(seconds, 2), "loss_per_cycle": 8 * eighth,
                      "linear_solves": int(solves)}))


if __name__ == "__main__":
    main()
