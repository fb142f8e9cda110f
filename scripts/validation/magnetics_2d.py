"""AC loss and trapped field. Losses are in J/m a cycle, fields in T."""
from functools import cache
from math import cosh, log, pi, tanh
from typing import Any

from benchmarks.runs import run_coldfield, run_peer

from .case import Case

MU0 = 4e-7 * pi
LOSS = "loss_per_cycle"
INTEGRAL = "integral method"
CANARY = "aurora-multiphysics/canary"
COMSOL = "COMSOL, in houtazak/HTS-2026"
WIDE_TAPE = ("width=12*mm", "Jc=2.5e10", "cycles=0.75")
STACK = ("count=10", "amps=67.2", "cells=20", "bump=0.3")


def norris_strip(critical: float, share: float) -> float:
    return MU0 * critical**2 / pi * (
        (1 - share) * log(1 - share) + (1 + share) * log(1 + share) - share**2)


def norris_tube(critical: float, share: float, filled: float) -> float:
    """`filled` is 1 - (inner radius / outer radius)²; with 1, this is the ellipse."""
    f = share * filled
    return MU0 * critical**2 / (pi * filled**2) * ((1 - f) * log(1 - f) + f * (1 - f / 2))


def brandt_strip(critical: float, width: float, tesla: float) -> float:
    x = tesla / (MU0 * critical / width / pi)
    return width * critical * tesla * (2 / x * log(cosh(x)) - tanh(x))


@cache
def getdp_transformer() -> Any:
    return run_peer("transformer.py").report


def coil_tape_by_tape() -> float:
    settings = ["turns=100", "amps=35", "Output/Field frames=0"]
    return run_coldfield("pancake_coil.prm", settings, one_core=False).result(LOSS)


TITLE = "Superconductors in 2D"
CASES = [
    Case("Rod, transport, settled", "rod.prm", (), LOSS, 1.690e-3, INTEGRAL, 0.01),
    Case("Rod, transport, first cycle", "rod.prm", ("Magnetics/Analysis=transient",), LOSS,
         1.711e-3, INTEGRAL, 0.01),
    Case("Rod, 30 mT", "rod.prm", ("amps=0", "tesla=0.03"), LOSS, 1.609e-2, INTEGRAL, 0.01),
    Case("Rod, Kim's law", "rod.prm", ("amps=128", "Jc=1e7/(1 + B/(25*mT))"), LOSS, 3.07e-3,
         INTEGRAL, 0.015),
    Case("Tape, 0.8 Ic", "tape.prm", (), LOSS, 4.624e-4, INTEGRAL, 0.01),
    Case("Tape, 20 mT", "tape.prm", ("amps=0", "tesla=0.02"), LOSS, 2.964e-3, INTEGRAL, 0.01),
    Case("Stack of ten tapes", "tape.prm", STACK, LOSS, 1.711e-2, INTEGRAL, 0.01),
    *(Case(f"HTS Modelling Workgroup 1, {share} Ic", "tape.prm",
           (*WIDE_TAPE, f"amps={share}*300"), LOSS, value, CANARY, 0.02)
      for share, value in ((0.2, 1.142e-5), (0.5, 4.185e-4), (0.9, 5.119e-3))),
    Case("Tape, n 101, 0.6 Ic", "tape.prm", ("n=101", "amps=67.2"), LOSS, 1.304e-4, COMSOL, 0.04),
    Case("Tape, n 101, 0.8 Ic", "tape.prm", ("n=101",), LOSS, 4.810e-4, COMSOL, 0.04),
    Case("Tape, n 101, 20 mT", "tape.prm", ("n=101", "amps=0", "tesla=0.02"), LOSS, 2.833e-3,
         COMSOL, 0.04),
    Case("Disc, trapped field", "disc.prm", (), "trapped_field", 1.094, INTEGRAL, 0.01),
    Case("Shielding tube", "shielding_tube.prm", (), "central_field", 37.45e-3,
         "halbux/sparselizard", 0.03),
    Case("Ellipse, n 1000", "validation/norris.prm", (), LOSS,
         norris_tube(1e8 * pi * 2e-3 * 1e-3, 0.7, 1), "Norris", 0.03),
    Case("Tube, n 1000", "validation/norris.prm", ("hollow=1",), LOSS,
         norris_tube(1e8 * pi * (2e-3**2 - 1.5e-3**2), 0.7, 1 - 0.75**2), "Norris", 0.03),
    Case("Strip, n 1000", "tape.prm", ("n=1000",), LOSS, norris_strip(112, 0.8), "Norris", 0.03),
    Case("Strip in 20 mT, n 1000", "tape.prm", ("n=1000", "amps=0", "tesla=0.02"), LOSS,
         brandt_strip(112, 4e-3, 0.02), "Brandt", 0.03),
    Case("Transformer, HTS loss", "transformer.prm", (), LOSS,
         lambda: float(getdp_transformer()[LOSS]), "GetDP, `peer/transformer.pro`", 0.02),
    Case("Transformer, mean core field", "transformer.prm", (), "core_field",
         lambda: float(getdp_transformer()["core_field"]), "the same", 0.02),
    Case("Transformer, (loss + stored)/supplied", "transformer.prm", (), "energy_balance", 1,
         "conservation of energy", 0.005),
    Case("Homogenized coil of 100 turns", "pancake_stack.prm", (), LOSS, coil_tape_by_tape,
         "the same coil, tape by tape", 0.02),
]
