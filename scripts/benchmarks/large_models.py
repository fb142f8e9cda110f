"""Large meshes. docs/performance.md holds the current figures."""
import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from .runs import ROOT, Run, install, measure_run, median, print_table, run_coldfield

NO_FIELDS = "Output/Field frames=0"
PLATE = {"thickness": 0.6, "across": 22, "around": 30, "layers": 6, "tetrahedra": 1}
PLATE_TARGET = -5.38e6

# The vertices of CalculiX's faces P1 to P4 of a tetrahedron.
FACES = [(0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)]


class GmshMesh:
    """An ASCII .msh file of version 2.2."""

    def __init__(self, file: Path) -> None:
        text = file.read_text()

        def rows(section: str) -> list[list[str]]:
            body = text.split(f"${section}\n")[1].split("$End")[0]
            return [line.split() for line in body.splitlines()[1:]]

        names = {row[1]: row[2].strip('"') for row in rows("PhysicalNames")}
        self.nodes = {int(row[0]): [float(word) for word in row[1:]] for row in rows("Nodes")}
        self.groups: dict[str, list[list[int]]] = {name: [] for name in names.values()}
        for row in rows("Elements"):
            self.groups[names[row[3]]].append([int(word) for word in row[3 + int(row[2]):]])

    def nodes_of(self, group: str) -> set[int]:
        return {node for element in self.groups[group] for node in element}


def plate_for_calculix(mesh: GmshMesh) -> str:
    lines = ["*NODE"]
    lines += [f"{node}, {x:.12g}, {y:.12g}, {z:.12g}" for node, (x, y, z) in mesh.nodes.items()]
    lines.append("*ELEMENT, TYPE=C3D10, ELSET=plate")
    cells = list(enumerate(mesh.groups["plate"], 1))
    lines += [", ".join(map(str, [cell, *nodes[:8], nodes[9], nodes[8]])) for cell, nodes in cells]
    lines += ["*MATERIAL, NAME=steel", "*ELASTIC", "210e9, 0.3",
              "*SOLID SECTION, ELSET=plate, MATERIAL=steel", "*STEP", "*STATIC", "*BOUNDARY"]
    held = {"on_y": "1, 1", "on_x": "2, 2", "outer": "1, 2", "mid_line": "3, 3"}
    lines += [f"{node}, {axes}" for group, axes in held.items() for node in mesh.nodes_of(group)]
    top = mesh.nodes_of("top")
    lines.append("*DLOAD")
    lines += [f"{cell}, P{number}, 1e6" for cell, nodes in cells
              for number, face in enumerate(FACES, 1) if all(nodes[i] in top for i in face)]
    return "\n".join([*lines, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP", ""])


def run_calculix(mesh: GmshMesh, folder: Path) -> Run:
    (folder / "plate.inp").write_text(plate_for_calculix(mesh))
    command = ["env", "-C", folder, "OMP_NUM_THREADS=1", "ccx", "plate"]
    run = measure_run(command, True)
    corner = min(mesh.nodes, key=lambda node: sum(
        abs(a - b) for a, b in zip(mesh.nodes[node], (2, 0, PLATE["thickness"] / 2))))
    stresses = (folder / "plate.frd").read_text().split("STRESS")[1]
    row = stresses.split(f" -1{corner:10}")[1]
    return replace(run, report={"results": {"target": float(row[12:24])}})


def calculix() -> None:
    """NAFEMS LE10 on one mesh of quadratic tetrahedra. Both read it, and write their fields."""
    install("peer")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "plate.msh"
        numbers = [word for item in PLATE.items() for word in ("-setnumber", *map(str, item))]
        subprocess.run(["gmsh", ROOT / "meshes" / "elliptic_plate.geo", *numbers, "-3", "-order",
                        "2", "-format", "msh22", "-o", file], check=True, capture_output=True)
        ours = run_coldfield("validation/nafems_le10.prm", [f"Elasticity/Mesh={file}"])
        theirs = run_calculix(GmshMesh(file), Path(folder))
    print_table(["Program", "Unknowns", "Error", "CPU seconds", "MB", "Times as long"], [
        [name, ours.statistic("unknowns"),
         f"{100 * (run.result('target') / PLATE_TARGET - 1):+.2f} %", f"{run.cpu_seconds:.1f}",
         f"{run.megabytes:.0f}", f"{run.cpu_seconds / ours.cpu_seconds:.1f}"]
        for name, run in (("Coldfield", ours), ("CalculiX", theirs))])


def scale(file: str, small: list[str], large: list[str]) -> None:
    """Ten times the unknowns, and then two ranks. Each is the median of three runs."""
    cases = [(1, small), (1, large)] + [(2, large)] * (len(os.sched_getaffinity(0)) > 1)
    rounds = [[run_coldfield(file, [NO_FIELDS, *settings], ranks=ranks)
               for ranks, settings in cases] for _ in range(3)]
    runs = [median(same) for same in zip(*rounds)]
    print_table(["Unknowns", "Ranks", "Iterations", "Seconds", "MB a rank", "Times the first"], [
        [run.statistic("unknowns"), ranks, f"{run.result('iterations'):.0f}", f"{run.seconds:.1f}",
         f"{run.megabytes:.0f}", f"{run.seconds / runs[0].seconds:.1f}"]
        for (ranks, _), run in zip(cases, runs)])
    if len(runs) > 2:
        print(f"\nTwo ranks are {runs[1].seconds / runs[2].seconds:.2f} times as fast as one.")


def large_heat() -> None:
    """A heated cube of quadratic hexahedra."""
    scale("benchmarks/heated_cube.prm", ["nx=6"], ["nx=13"])


def large_magnetics() -> None:
    """A wire in an iron sheath, of quadratic triangles."""
    scale("benchmarks/sheathed_wire.prm", ["core_cell=0.41*mm"],
          ["core_cell=0.25*mm", "Magnetics/Refinements=3"])


BENCHMARKS = {"calculix": calculix, "large-heat": large_heat, "large-magnetics": large_magnetics}
