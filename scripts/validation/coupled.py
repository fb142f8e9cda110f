"""Cases that join several physics."""
from .case import Case

FIN = "1D fin, with the tube's loss at each station"
LEAD_VALUES = {"ac_loss": 0.1168, "heat_leak": 0.2311, "T_middle": 53.02, "axial_force": 1498,
               "volume": 2.356e-5, "load": 0.700}

TITLE = "The current lead"
CASES = [
    *(Case(f"Lead, `{name}`", "current_lead.prm", (), name, value, FIN, 0.02)
      for name, value in LEAD_VALUES.items()),
    Case("Lead, `heat_leak` with no current", "current_lead.prm", ("amps=0",), "heat_leak",
         0.19078, "closed form", 0.002),
]
