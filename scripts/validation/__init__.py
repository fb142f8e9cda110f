"""The validation cases, by subject."""
from . import coils, coupled, magnetics_2d, solids

GROUPS = {
    "Superconductors in 2D": magnetics_2d.CASES,
    "The current lead": coupled.CURRENT_LEAD,
    "Coils": coils.CASES,
    "Heat and elasticity": solids.CASES,
}
