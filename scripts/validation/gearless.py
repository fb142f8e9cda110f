"""Cooling and structure of Andersen's gearless drive, and the whole of it."""
import math

from .case import Case

ICE = 273.15
THESIS = "Andersen 2012"
COOLING = "gearless_cooling.prm"
STRUCTURE = "gearless_structure.prm"


def celsius(title: str, file: str, settings: tuple[str, ...], result: str, value: float) -> Case:
    """Within 6 K."""
    return Case(f"Drive, {title}, °C", file, settings, f"{result}_celsius", value, THESIS,
                math.floor(6000 / value) / 1000)


IN_CELSIUS = tuple(f"Results/{name}_celsius={name} - {ICE}" for name in (
    "coil_hot_spot", "bar_hot_spot", "coil_temperature", "bar_temperature"))
# The original design of Tab. 7.3, at the rated currents.
DESIGN = ("validation/gearless_design_flow.prm", IN_CELSIUS)
# Stiff parts, and a rotor 2 mm to the right.
RIGID = (*(f"Materials/{name}/Young modulus=1e15" for name in (
    "frame_steel", "head_iron", "lined_steel", "wound_steel")),
    *(f"Materials/{name}/Shear modulus=1e15" for name in ("yoke_stack", "teeth_stack")),
    "core_length=1.25", "offset_x=2*mm", "offset_y=0", "bearing_x=1e15", "bearing_y=1e15",
    "Elasticity/Modes=1", "Elasticity/Modes up to=0",
    "Results/net_pull=-elasticity.reaction_x(near_bearing, far_bearing)")

TITLE = "The gearless drive"
CASES = [
    Case("Drive, flow at 170 Pa", COOLING, IN_CELSIUS, "air_flow", 31.60, THESIS, 0.03),
    Case("Drive, mass flow at 170 Pa", COOLING, IN_CELSIUS, "air_mass_flow", 20.45, THESIS, 0.03),
    celsius("field coil's peak at 170 Pa", COOLING, IN_CELSIUS, "coil_hot_spot", 144.3),
    celsius("stator coil's peak at 170 Pa", COOLING, IN_CELSIUS, "bar_hot_spot", 127.5),
    Case("Drive, air's enthalpy over the loss", COOLING, IN_CELSIUS, "air_balance", 1,
         "conservation of energy", 1e-3),
    Case("Drive, pressure at 50 m³/s", *DESIGN, "air_pressure", 438.64, THESIS, 0.05),
    Case("Drive, loss at 50 m³/s", *DESIGN, "loss", 638.01e3, THESIS, 0.05),
    celsius("field coil's mean at 50 m³/s", *DESIGN, "coil_temperature", 93.54),
    celsius("stator coil's mean at 50 m³/s", *DESIGN, "bar_temperature", 78.73),
    Case("Drive, reactions over the loads", STRUCTURE, RIGID, "balance", 1, "equilibrium", 1e-3),
    Case("Drive, net pull of rigid parts, 2 mm off", STRUCTURE, RIGID, "net_pull",
         30 * 8518.5e3 * 2e-3, "closed form", 0.005),
]
