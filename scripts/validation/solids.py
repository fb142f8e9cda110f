"""Heat and elasticity."""
from .case import Case

ICE = 273.15
ANDERSEN = "Andersen 2012"
FREQUENCIES = {1: 2.5333e-3, 3: 15.723e-3, 5: 43.365e-3, 7: 51.054e-3, 8: 78.540e-3}


def nafems(name: str, title: str, target: float, zero: float = 0) -> Case:
    """A temperature is compared in °C where NAFEMS gives it so."""
    return Case(f"{name}: {title}", f"validation/nafems_{name.lower()}.prm",
                (f"Results/compared=target - {zero}",), "compared", target, "NAFEMS", 0.01)


TITLE = "Heat and elasticity"
CASES = [
    nafems("T2", "radiating bar, K", 927.0),
    nafems("T3", "transient bar, °C", 36.60, ICE),
    nafems("T4", "convecting plate, °C", 18.25, ICE),
    nafems("LE1", "elliptic membrane, Pa", 92.7e6),
    nafems("LE10", "thick plate, Pa", -5.38e6),
    nafems("LE11", "thermal stress, Pa", -105e6),
    Case("Heated wall, °C", "validation/heated_wall.prm", (), "celsius_0", 357.58, ANDERSEN, 3e-5),
    Case("Cantilever, tip", "validation/cantilever.prm", (), "tip", 3.194, ANDERSEN, 0.002),
    *(Case(f"Cantilever, mode {mode}, rad/s", "validation/cantilever.prm", ("poisson=0",),
           f"omega_{mode}", omega, ANDERSEN, 0.002) for mode, omega in FREQUENCIES.items()),
    Case("Normal zone, speed over the closed form's", "validation/normal_zone.prm",
         ("Results/ratio=speed/closed_form",), "ratio", 1, "closed form", 0.03),
]
