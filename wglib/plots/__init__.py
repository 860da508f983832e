"""Figures of the library's results, drawn with matplotlib.

Each plotting function takes a result and an optional ``ax``, and returns the figure. Curves
drawn into the same ``ax`` add up, and a map replaces the one before it.
Only :func:`use_style` changes matplotlib's settings.
"""

# ruff: noqa: E402
from ..errors import import_extra

import_extra("matplotlib", "plot")

from .curves import pattern, permittivity, reflection, smith
from .drawing import geometry
from .export import save
from .fields import aperture_field, wave
from .style import use_style

__all__ = [
    "aperture_field",
    "geometry",
    "pattern",
    "permittivity",
    "reflection",
    "save",
    "smith",
    "use_style",
    "wave",
]
