"""Safi's superconducting generator. The test suite also holds all of his Table 2.5."""
from .case import Case

EQUATIONS = "generator_rotor.prm"
TWIN = "generator_rotor_finite_elements.prm"
SERIES = "generator_field.prm"
PRINTED = "Safi 1990"
DESIGNS = {
    "A": ("r_fi=0.33376", "r_fo=0.38542", "J_f=1.0404867e8", "r_xi=0.90027", "t_x=0.64375"),
    "B": ("r_fi=0.40761", "r_fo=0.45054", "J_f=1.3031975e8", "r_xi=1.32035", "t_x=0.64994"),
}
PRINTOUTS = {  # Of A and of B, and the tolerance.
    "armature_field": (1.07738, 1.12396, 5e-4),
    "bore_stress": (299.996e6, 399.999e6, 1e-3),
    "ring_stress": (42.300e6, 40.942e6, 1e-3),
    "peak_field": (5.6933, 5.6522, 5e-4),
    "core_field": (1.4999, 1.5000, 5e-4),
    "rating": (1193.06e6, 1244.52e6, 5e-4),
}
SLOTTED = ("slots=12", "tooth_ratio=0.2")

TITLE = "The generator's rotor"
CASES = [
    *(Case(f"Generator {name}, `{result}`", EQUATIONS, design, result, values[i], PRINTED,
           values[2])
      for i, (name, design) in enumerate(DESIGNS.items()) for result, values in PRINTOUTS.items()),
    Case("Generator series, Br at a belt's edge, n ≤ 49", SERIES,
         ("Magnetics/Closed form/Harmonics=49",), "edge_field", 4.831, PRINTED, 0.003),
    Case("Generator series, at the centre", SERIES, (), "centre_field", 3.62518, "Biot-Savart",
         1e-5),
    *(Case(f"Generator twin, `{result}`", TWIN, ("r_c=0.091",), result, value, "closed form",
           tolerance)
      for result, value, tolerance in (
          ("armature_field", 0.91156, 1e-3), ("inductance", 0.42759, 1e-3),
          ("peak_field", 5.056, 0.01), ("ring_stress", 58.007e6, 1e-3),
          ("bore_stress", 417.69e6, 1e-3), ("seat_stress", 141.92e6, 1e-3))),
    Case("Generator twin, slotted, `peak_field`", TWIN, SLOTTED, "peak_field", 5.243,
         "closed form", 0.01),
]
