"""The exact solution of the flanged rectangular waveguide antenna.

Units are SI, angles are in radians, and time goes as exp(+jωt).
"""

from .errors import AccuracyWarning, InputError
from .problem import Guide, Medium
from .solution import ScatteringMatrix, Solution, scattering_matrix, solve
from .touchstone import Measurement, read_touchstone

__all__ = [
    "AccuracyWarning",
    "Guide",
    "InputError",
    "Measurement",
    "Medium",
    "ScatteringMatrix",
    "Solution",
    "read_touchstone",
    "scattering_matrix",
    "solve",
]
