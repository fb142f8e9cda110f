"""Rotating machines: TEAM 30a, and the magnetics of the gearless drive."""
from functools import cache
from math import cos, radians, sin

from benchmarks.runs import Run, run_coldfield

from .case import Case

TEAM_30A = {  # rad/s: N·m and W, for each metre.
    0: (3.825857, 1455.644), 200: (6.505013, 1179.541), 400: (-3.89264, 120.0092),
    600: (-5.75939, 1314.613), 800: (-3.59076, 1548.24), 1000: (-2.70051, 1710.686),
    1200: (-2.24996, 1878.926)}
ANDERSEN = "Andersen 2012"
DRIVE = "gearless_magnetics.prm"
RING = "gearless_ring.prm"
CENTRED = ("mag_offset=0", "Results/beside=1 + sqrt(net_force^2 + side_force^2)/near_pull")


# Half of the induction motor, switched on while its rotor turns through the mesh.
TURNING = ("Magnetics/Analysis=transient", "Magnetics/End time=0.1", "speed=200",
           "Constants/cell=2.5*mm", "Constants/sixths=3",
           "Magnetics/Boundary start, finish/Type=anti-periodic",
           "Results/torque=2*magnetics.torque()")
PRESENT = ("Results/present=12*core_length*magnetics.torque()",)


@cache
def sector(*settings: str) -> Run:
    """One solve of the drive's sector."""
    swept = ["torque", "pole_pull", "stator_iron_loss", "fundamental_iron_loss", "pole_iron_loss"]
    return run_coldfield(DRIVE, [
        *(f"Results/{name}=0" for name in swept), "Output/Field frames=0", *PRESENT,
        *settings], one_core=False)


def contour_torque() -> float:
    """From Maxwell's stress on 30 chords, 2 mm outside the rotor."""
    radius = 5.386
    lines = []
    for degree in range(30):
        ends = [radians(degree + share) for share in (1e-4, 1 - 1e-4)]
        n_x, n_y = cos(sum(ends) / 2), sin(sum(ends) / 2)
        moment = f"(x*By - y*Bx)*({n_x}*Bx + {n_y}*By) - B^2/2*({n_y}*x - {n_x}*y)"
        points = ", ".join(f"{radius * cos(end)}, {radius * sin(end)}" for end in ends)
        lines.append(f"magnetics.line_mean({moment}, {points}, 401)")
    total = f"12*core_length*{radius}*deg/mu0*({' + '.join(lines)})"
    return sector(f"Results/contour={total}").result("contour")


def coenergy_torque() -> float:
    """From a small turn of the rotor at constant currents."""
    circuits = ["field", "stator_1", "stator_2", "stator_3"]
    linked = " + ".join(f"magnetics.flux_linkage({c})*magnetics.current({c})" for c in circuits)
    turn = 2e-4

    def coenergy(angle: float) -> float:
        return sector(f"Results/coenergy=12*core_length*({linked} - magnetics.energy())",
                      f"mag_rotor_angle={angle}",
                      f"Magnetics/Winding stator/Load angle=mag_load_angle - 30*({angle})"
                      ).result("coenergy")
    return (coenergy(turn) - coenergy(-turn)) / (2 * turn)


def third_pole() -> float:
    return sector("Results/third=core_length*magnetics.pole_pull(3)").result("third")


def drive(title: str, result: str, reference: float, tolerance: float) -> Case:
    return Case(f"Gearless drive: {title}", DRIVE, PRESENT, result, reference, ANDERSEN, tolerance)


TITLE = "Rotating machines"
CASES = [
    *(Case(f"TEAM 30a at {speed} rad/s: {what}", "validation/team30a.prm", (f"speed={speed}",),
           result, references[index], "TEAM 30a", 0.02)
      for index, (what, result) in enumerate([("torque, N·m/m", "torque"),
                                              ("rotor loss, W/m", "rotor_loss")])
      for speed, references in TEAM_30A.items()),
    Case("TEAM 30a at 200 rad/s, in time steps: torque, N·m/m", "validation/team30a.prm", TURNING,
         "torque", TEAM_30A[200][0], "TEAM 30a", 0.02),
    drive("winding factor", "winding_factor", 0.9127, 1e-4),
    drive("stator copper loss at 75 °C, W", "stator_copper_loss", 347.72e3, 1e-3),
    drive("field copper loss at 75 °C, W", "field_copper_loss", 230.54e3, 1e-3),
    drive("peak torque, N·m", "torque", 13.6e6, 0.05),
    drive("pull of a pole, N", "pole_pull", 259.9e3, 0.07),
    drive("pull stiffness, N/m", "pull_stiffness", -8.52e6, 0.2),
    drive("stator iron loss, W", "stator_iron_loss", 48.80e3, 0.2),
    drive("stator iron loss of the fundamental, W", "fundamental_iron_loss", 41.86e3, 0.15),
    Case("Gearless drive: torque over the gap, N·m", DRIVE, PRESENT, "present", contour_torque,
         "on a contour", 0.01),
    Case("Gearless drive: torque over the gap, N·m", DRIVE, PRESENT, "present", coenergy_torque,
         "from the co-energy", 0.01),
    Case("Gearless ring: torque, N·m", RING, CENTRED, "torque",
         lambda: sector().result("present"), "the sector", 0.005),
    Case("Gearless ring: pull of pole 3, N", RING, CENTRED, "near_pull", third_pole, "the sector",
         0.005),
    Case("Gearless ring: 1 + net force over a pole's pull", RING, CENTRED, "beside", 1, "symmetry",
         0.005),
    Case("Gearless ring 2 mm off centre: net force, N", RING, (), "net_force",
         lambda: -30 * 2e-3 * sector().result("pull_stiffness"), "the sector's stiffness", 0.05),
]
