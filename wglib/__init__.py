"""The exact solution of the flanged rectangular waveguide antenna.

Units are SI, angles are in radians, and time goes as exp(+jωt).
"""

from .arrays.solution import ArraySolution, solve_array
from .errors import AccuracyWarning, InputError
from .permittivity import Permittivity, retrieve_permittivity
from .problem import Guide, Medium
from .solution import ScatteringMatrix, Solution, scattering_matrix, solve
from .sweeps import Sweep, sweep
from .touchstone.networks import Measurement, read_touchstone

__version__ = "0.1.0"

__all__ = [
    "AccuracyWarning",
    "ArraySolution",
    "Guide",
    "InputError",
    "Measurement",
    "Medium",
    "Permittivity",
    "ScatteringMatrix",
    "Solution",
    "Sweep",
    "read_touchstone",
    "retrieve_permittivity",
    "scattering_matrix",
    "solve",
    "solve_array",
    "sweep",
]
