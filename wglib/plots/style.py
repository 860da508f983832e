"""The one style of all figures, and the axes that a plotting function draws into."""

from collections.abc import Collection
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import InputError

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN = COLOURS[:3]
METAL = "#8c8c8c"

STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.titlesize": "medium",
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.figsize": (4.8, 3.2),
    "font.size": 10,
    "grid.color": "0.9",
    "image.cmap": "cividis",
    "legend.edgecolor": "none",
    "legend.fontsize": "small",
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}


def use_style() -> None:
    """Give all later figures the style of the notebooks: safe colours, legible at column width."""
    mpl.rcParams.update(STYLE)


def axes(ax: Axes | None, size: tuple[float, float] = STYLE["figure.figsize"]) -> Axes:
    """Return ``ax`` or, without one, the axes of a new figure of ``size`` inches."""
    if ax is None:
        ax = plt.figure(figsize=size, layout="constrained").add_subplot()
        ax.set_prop_cycle(color=COLOURS)
    elif not isinstance(ax, Axes) or ax.name != "rectilinear":
        raise InputError(f"ax must be one ordinary (not polar or 3D) Axes, not {ax!r:.80}.")
    return ax


def figure_of(ax: Axes) -> Figure:
    """Return the whole figure, also of axes in a subfigure."""
    return ax.figure.figure


def require_result(result: object, *kinds: type) -> None:
    """Refuse a result of a kind that the caller cannot show."""
    if not isinstance(result, kinds):
        names = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"This shows a result of type {names}, not {type(result).__name__}.")


def require_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Refuse an option that is not among ``choices``."""
    if value not in list(choices):
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
