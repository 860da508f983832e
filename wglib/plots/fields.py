"""Maps of the field: in the aperture, and in a cut through both regions."""

import cmath
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.constants import speed_of_light
from scipy.interpolate import make_interp_spline

from ..solution import Solution
from ..support.values import Reals, positive_number
from .style import METAL, axes, figure_of, require_choice, require_result

Box = tuple[float, float, float, float]  # left, right, bottom and top, in metres


def aperture_field(
    solution: Solution, ax: Axes | None = None, *, component: str | None = None
) -> Figure:
    """Map the magnitude of the transverse E over the aperture, or of its ``component`` "x" or "y".

    The field is infinite at the rim, so the colours saturate there.
    """
    require_result(solution, Solution)
    require_choice("component", component, (None, "x", "y"))
    width, height = solution.guide.width, solution.guide.height
    ax = axes(ax, (4.8, float(np.clip(0.8 + 3.3 * height / width, 2.2, 4))))
    x, y = (side * _centres(count) for side, count in ((width, 121), (height, 81)))
    E = np.abs(solution.aperture_field(x, y[:, None])) / 1e3
    size = np.hypot(*E) if component is None else E["xy".index(component)]
    box = -width / 2, width / 2, -height / 2, height / 2
    limits = 0, float(np.quantile(size, 0.995))
    _map(ax, [(size, box)], limits, f"$|E_{component or 't'}|$ (kV/m)")
    ax.set_aspect("equal" if 0.2 <= width / height <= 5 else "auto")
    ax.set(xlabel="x (mm)", ylabel="y (mm)")
    return figure_of(ax)


def wave(
    solution: Solution, ax: Axes | None = None, *, plane: str | None = None, detail: float = 40
) -> Figure:
    """Map the stronger transverse component of E at t = 0, in a cut through both regions.

    ``plane`` is "yz" or "xz", through the guide's axis; the default is the one with the stronger
    field. The map interpolates samples: along each side, enough for the waves and ``detail`` more.
    """
    require_result(solution, Solution)
    require_choice("plane", plane, (None, "yz", "xz"))
    detail = positive_number("detail", detail, "samples")
    ax = axes(ax, (4.8, 3.4))
    guide = solution.guide
    halves = {"yz": guide.height / 2, "xz": guide.width / 2}
    lines = {
        name: solution.aperture_field(*_in_plane(name, 2 * half * _centres(20)))
        for name, half in halves.items()
    }
    plane = plane or max(lines, key=lambda name: np.linalg.norm(lines[name], axis=1).max())
    component = int(np.linalg.norm(lines[plane], axis=1).argmax())
    half, line = halves[plane], lines[plane][component]
    inner, outer = (
        speed_of_light / solution.frequency / abs(cmath.sqrt(medium.eps * medium.mu))
        for medium in (guide.filling, solution.outside)
    )
    top = max(1.25 * outer, 1.6 * half)
    back, front = min(inner * 1.2, top), 1.6 * top

    def snapshot(across: Reals, z: Reals) -> Reals:
        return np.asarray(
            solution.field(*_in_plane(plane, across[:, None]), z)[0, component].real / 1e3
        )

    # The field jumps at the metal and is sharpest near the aperture, so each region has its grid.
    count = int(7 * max(front / outer, 2) + detail)
    steps = np.linspace(0.03, 1, count) ** 1.5
    within = half * (
        0.5 + _centres(max(3, count // 8, int(count * half / top / 2), int(9 * half / inner)))
    )
    beyond = half + (top - half) * (0.5 + _centres(count // 3)) ** 1.3
    patches: list[tuple[Reals, Box]] = []
    for z, side, box in (
        (-back * steps[::-2], within, (-back, 0, -half, half)),
        (front * steps, np.r_[within, beyond], (0, front, -top, top)),
    ):
        upper = snapshot(side, z)
        if len(solution.incident) == 1:  # one mode is even or odd, which halves the work
            lower = np.sign(np.vdot(line, line[::-1]).real) * upper
        else:
            lower = snapshot(-side, z)
        samples, across = np.r_[lower[::-1], upper], np.r_[-side[::-1], side]
        patches.append((_resampled(samples, z, across, box), box))
    # The colours may saturate in the guide, so that the weaker wave outside shows.
    inside, outside = (np.quantile(np.abs(values), 0.98) for values, _ in patches)
    limit = float(np.clip(2.5 * outside, inside / 2, inside))
    _map(ax, patches, (-limit, limit), f"Re $E_{'xy'[component]}$ (kV/m)")
    for side in (1e3, -1e3):
        ax.fill_between([-1e3 * back, 0], side * half, side * top, color=METAL, lw=0)
    ax.set(xlabel="z (mm)", ylabel=f"{plane[0]} (mm)")
    return figure_of(ax)


def _in_plane(plane: str, across: Reals) -> tuple[ArrayLike, ArrayLike]:
    """Return x and y of points in the plane "yz" or "xz"."""
    return (0, across) if plane == "yz" else (across, 0)


def _centres(count: int) -> Reals:
    """The centres of equal cells from −1/2 to 1/2."""
    return (np.arange(count) + 0.5) / count - 0.5


def _resampled(values: Reals, z: Reals, across: Reals, box: Box) -> Reals:
    """Interpolate samples, indexed [across, z], to the pixels of an image that fills ``box``."""
    for axis, nodes, (low, high) in ((1, z, box[:2]), (0, across, box[2:])):
        pixels = low + (high - low) * (_centres(max(200, 2 * len(nodes))) + 0.5)
        values = make_interp_spline(nodes, values, k=3, axis=axis)(pixels)
    return values


def _map(
    ax: Axes, patches: list[tuple[Reals, Box]], limits: tuple[float, float], label: str
) -> None:
    """Show images on one scale in place of any before them, with a colour bar of their height."""
    bar = ax.images[-1].colorbar if ax.images else None
    for old in list(ax.images):
        old.remove()
    colours, extend = ("RdBu_r", "both") if limits[0] else ("cividis", "max")
    look: dict[str, Any] = {"origin": "lower", "interpolation_stage": "data", "clim": limits}
    for values, box in patches:
        image = ax.imshow(values, colours, extent=tuple(1e3 * np.array(box)), **look)
    if bar is None:
        bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.035, 1)), extend=extend)
    else:  # making a new one would slow the widgets
        image.colorbar = bar
        bar.update_normal(image)
    bar.set_label(label)
    edges = 1e3 * np.array([box for _, box in patches])
    ax.set(xlim=(edges[:, 0].min(), edges[:, 1].max()), ylim=(edges[:, 2].min(), edges[:, 3].max()))
    ax.grid(False)
