"""The storage magnet of TEAM problem 22, at the designs of Brandstätter and Ring."""
from .case import Case

ORIGIN = "an independent integration"
VARIABLES = ["R1", "R2", "h1", "h2", "d1", "d2", "J1", "J2"]
RESULTS = ["energy", "stray_field", "B_P", "B_R", "B_Q"]
DESIGNS = {
    "first start": ([2.094, 3.422, 1.027, 1.302, 0.571, 0.254, 14.14e6, -19.04e6],
                    [594.744e6, 25282.6e-6, 3.9643, 5.1605, 4.8218]),
    "second start": ([1.577, 2.131, 0.466, 1.367, 0.732, 0.138, 16.18e6, -13.51e6],
                     [114.500e6, 1723.98e-6]),
    "second optimum": ([1.616, 2.204, 0.606, 1.384, 0.772, 0.216, 15.96e6, -13.65e6],
                       [180.239e6, 35.771e-6, 5.9520, 5.4544, 5.1089]),
    "best": ([1.3012, 1.8007, 1.1325, 1.5422, 0.5802, 0.1961, 16.422e6, -18.925e6],
             [180.064e6, 9.3707e-6, 5.6976, 5.4267, 5.2951]),
}

TITLE = "Coils"
CASES = [
    *(Case(f"SMES, {title}, `{result}`", "smes.prm",
           tuple(f"{name}={value}" for name, value in zip(VARIABLES, design)),
           result, reference, ORIGIN, 5e-4)
      for title, (design, references) in DESIGNS.items()
      for result, reference in zip(RESULTS, references)),
    Case("SMES by finite elements, `energy`", "smes_finite_elements.prm", (), "energy", 594.744e6,
         ORIGIN, 2e-3),
]
