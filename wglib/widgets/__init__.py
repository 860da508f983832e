"""Interactive figures for Jupyter and Voilà. Show one as the last expression of a cell."""

# ruff: noqa: E402
from ..errors import import_extra

import_extra("ipywidgets", "notebooks")

from .antennas import antenna, beam_steering
from .mathematics import convergence, edge_exponents, weber_schafheitlin
from .panel import Panel

__all__ = [
    "Panel",
    "antenna",
    "beam_steering",
    "convergence",
    "edge_exponents",
    "weber_schafheitlin",
]
