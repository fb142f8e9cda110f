"""What one line of the validation tables says."""
from dataclasses import dataclass
from typing import Callable, Union


@dataclass
class Case:
    title: str
    file: str  # Within parameter_files/.
    settings: tuple[str, ...]
    result: str
    reference: Union[float, Callable[[], float]]
    origin: str
    tolerance: float
