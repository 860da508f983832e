"""Interactive figures for Jupyter and Voilà. Show one as the last expression of a cell."""

# ruff: noqa: E402
from ..errors import import_extra

import_extra("ipywidgets", "notebooks")

from .mathematics import convergence, edge_exponents, weber_schafheitlin
from .panel import Panel

__all__ = ["Panel", "convergence", "edge_exponents", "weber_schafheitlin"]
