"""Figure 1 of the paper, drawn from the statement of the problem in its section 2."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..support.values import Reals
from .style import BLUE, GREEN, RED, axes, figure_of


def _flat(points: ArrayLike) -> Reals:
    """Project points (x, y, z) obliquely: x runs to the right, y into the page and z up."""
    return np.asarray(np.dot(points, [[1.0, 0.0], [0.42, 0.5], [0.0, 1.0]]))


def geometry(ax: Axes | None = None) -> Figure:
    """Draw the flanged guide with its axes, regions and waves: Figure 1 of the paper."""
    ax = axes(ax, (4.8, 4.1))

    def face(points: ArrayLike, colour: str, edge: str = "0.2") -> None:
        ax.fill(*_flat(points).T, facecolor=colour, edgecolor=edge, lw=0.8)

    def line(points: ArrayLike, style: str = "-", colour: str = "0.2") -> None:
        ax.plot(*_flat(points).T, style, color=colour, lw=0.8)

    def text(at: ArrayLike, words: str, colour: str = "k") -> None:
        x, y = _flat(at)
        ax.text(x, y, words, color=colour, ha="center", va="center", size=11)

    def arrow(tail: ArrayLike, head: ArrayLike, colour: str = "k", style: str = "-|>") -> None:
        look: dict[str, Any] = {"color": colour, "lw": 0.9, "shrinkA": 0, "shrinkB": 0}
        start, end = (tuple(_flat(point)) for point in (tail, head))
        ax.annotate("", end, start, arrowprops={"arrowstyle": style, **look})

    def ripple(tail: ArrayLike, head: ArrayLike, colour: str) -> None:
        t, along = np.linspace(0, 0.75, 90)[:, None], np.subtract(head, tail)
        across = np.cross(along, (0, 1, 0)) / np.linalg.norm(along)
        points = np.add(tail, t * along + 0.09 * np.sin(8 * np.pi * t) * across)
        ax.plot(*_flat(points).T, color=colour, lw=1.4)
        arrow(points[-1], head, colour)

    def arc(start: ArrayLike, end: ArrayLike, radius: float) -> None:
        chord = np.linspace(np.asarray(start), np.asarray(end), 40)
        line(radius * chord / np.linalg.norm(chord, axis=1, keepdims=True), colour="k")

    a, b, depth = 1.2, 0.7, -2.9
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    rim, down = corners * (a, b, 0), np.array([0, 0, depth])
    for (first, second), shade in ((rim[:2], "0.95"), (rim[1:3], "0.8")):
        face([first, second, second + down, first + down], shade)
    face(corners * (3, 2.1, 0), "0.87", edge="none")
    face(rim, "white", edge="k")
    for corner, hidden in zip(rim[:3], (0.65, 0.65, 1.3), strict=True):
        line([corner, corner - (0, 0, hidden)], ":", "0.45")

    for name, tip in zip("xyz", np.diag([3.7, 3.1, 2.9]), strict=True):
        arrow((0, 0, 0), tip)
        text(tip + 0.2 * tip / tip.max() + (0, 0.15 * (name == "y"), 0), f"${name}$")
    text((-0.2, 0, 0), "O")
    arrow((-a, -b - 0.35, 0), (a, -b - 0.35, 0), style="<->")
    text((0.3, -b - 0.85, 0), "$2a$")
    arrow((-a - 0.25, -b, 0), (-a - 0.25, b, 0), style="<->")
    text((-a - 0.65, 0.15, 0), "$2b$")

    point, foot = np.array([(2.5, 1.1, 1.5), (2.5, 1.1, 0)])
    line([np.zeros(3), foot, point], "--")
    arrow((0, 0, 0), point)
    text(0.8 * point + (-0.15, 0, 0.17), "$r$")
    arc((0, 0, 3), point, 0.9)
    text((0.32, 0, 1.1), r"$\theta$")
    arc((2.7, 0, 0), foot, 2.0)
    text((2.2, 0.45, 0), r"$\phi$")

    for tail, head, name, at, colour in (
        ((-0.5, -b, -2.7), (-0.5, -b, -1.6), "i", (-0.87, -b, -2.15), BLUE),
        ((0.45, -b, -1.6), (0.45, -b, -2.7), "r", (0.85, -b, -2.15), RED),
        ((-0.45, 0, 1.1), (-1.0, 0, 2.2), "d", (-1.15, 0, 1.5), GREEN),
    ):
        ripple(tail, head, colour)
        text(at, rf"$\mathbf{{E}}^{name}$", colour)
    text((-2.55, 0, 2.2), "Region I\n" r"$\varepsilon_1$, $\mu_1$")
    text((0, -b, -1.1), r"Region II" "\n" r"$\varepsilon_2$, $\mu_2$")
    text((2.42, -0.6, 0), "flange")
    text((2.2, 0, -2.0), "guide")
    ax.set(xlim=(-3.95, 4.1), ylim=(-3.35, 3.3), aspect="equal")
    ax.set_axis_off()
    return figure_of(ax)
