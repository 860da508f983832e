"""Maps of the field: in the aperture, and in a cut through both regions."""

import cmath
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from scipy.constants import speed_of_light
from scipy.interpolate import make_interp_spline

from ..solution import Solution
from ..values import Complexes, Reals
from .style import METAL, axes, figure_of, require_choice


def aperture_field(
    solution: Solution, ax: Axes | None = None, *, component: str | None = None
) -> Figure:
    """Map the magnitude of the transverse E over the aperture, or of its ``component`` "x" or "y".

    The field is infinite at the rim, so the colours saturate there.
    """
    require_choice("component", component, (None, "x", "y"))
    width, height = solution.guide.width, solution.guide.height
    ax = axes(ax, (4.8, float(np.clip(0.8 + 3.3 * height / width, 2.2, 4))))
    x, y = (side * _centres(count) for side, count in ((width, 81), (height, 61)))
    E = np.abs(solution.aperture_field(x, y[:, None])) / 1e3
    size = np.hypot(*E) if component is None else E["xy".index(component)]
    image = ax.imshow(
        size,
        extent=(-500 * width, 500 * width, -500 * height, 500 * height),
        origin="lower",
        cmap="cividis",
        vmin=0,
        vmax=np.quantile(size, 0.995),
        interpolation="bilinear",
        aspect="equal" if 0.2 <= width / height <= 5 else "auto",
    )
    _colour_bar(ax, image, f"$|E_{component or 't'}|$ (kV/m)", "max")
    ax.set(xlabel="x (mm)", ylabel="y (mm)")
    return figure_of(ax)


def wave(
    solution: Solution, ax: Axes | None = None, *, plane: str | None = None, points: int = 70
) -> Figure:
    """Map the stronger transverse component of E at t = 0, in a cut through both regions.

    ``plane`` is "yz" or "xz", through the guide's axis; the default is the one with the stronger
    field. About ``points`` × ``points`` samples are interpolated: raise it for a large aperture.
    """
    require_choice("plane", plane, (None, "yz", "xz"))
    ax = axes(ax, (4.8, 3.4))
    guide, line = solution.guide, _centres(20)
    strength = {
        "yz": np.linalg.norm(solution.aperture_field(0, guide.height * line), axis=1),
        "xz": np.linalg.norm(solution.aperture_field(guide.width * line, 0), axis=1),
    }
    plane = plane or max(strength, key=lambda name: strength[name].max())
    component = int(strength[plane].argmax())
    half = (guide.height if plane == "yz" else guide.width) / 2
    inner, outer = (
        speed_of_light / solution.frequency / abs(cmath.sqrt(medium.eps * medium.mu))
        for medium in (guide.filling, solution.outside)
    )
    top = max(1.25 * outer, 1.6 * half)
    back, front = min(inner * 1.2, top), 1.6 * top

    def region(z: Reals, across: Reals) -> Complexes:
        x, y = (0, across[:, None]) if plane == "yz" else (across[:, None], 0)
        return np.asarray(solution.field(x, y, z)[0, component] / 1e3)

    # The field jumps at the metal and is sharpest near the aperture, so each region has its grid.
    steps = np.linspace(0.02, 1, max(points, 16)) ** 1.5
    grids = [
        (-back * steps[::-2], 2 * half * _centres(len(steps) // 4), (-back, 0, -half, half)),
        (front * steps, _clustered(top, half, len(steps)), (0, front, -top, top)),
    ]
    values = [_resampled(region(z, s).real, z, s, box) for z, s, box in grids]
    limit = float(np.quantile(np.abs(values[0]), 0.99))
    look: dict[str, Any] = {"cmap": "RdBu_r", "origin": "lower", "vmin": -limit, "vmax": limit}
    for value, (_, _, box) in zip(values, grids, strict=True):
        image = ax.imshow(value, extent=tuple(1e3 * np.array(box)), **look)
    for side in (1e3, -1e3):
        ax.fill_between([-1e3 * back, 0], side * half, side * top, color=METAL, lw=0)
    _colour_bar(ax, image, f"Re $E_{'xy'[component]}$ (kV/m)", "both")
    ax.set(xlim=(-1e3 * back, 1e3 * front), ylim=(-1e3 * top, 1e3 * top))
    ax.set(xlabel="z (mm)", ylabel=f"{plane[0]} (mm)")
    return figure_of(ax)


def _centres(count: int) -> Reals:
    """The centres of equal cells from −1/2 to 1/2."""
    return (np.arange(count) + 0.5) / count - 0.5


def _clustered(top: float, half: float, count: int) -> Reals:
    """Points from −top to top, of which at least a quarter lie within ±half."""
    inside = max(count // 4, round(count * half / top))
    beyond = half + (top - half) * (_centres((count - inside) // 2) + 0.5) ** 1.3
    return np.concatenate([-beyond[::-1], 2 * half * _centres(inside), beyond])


def _resampled(values: Reals, z: Reals, across: Reals, box: tuple[float, ...]) -> Reals:
    """Interpolate samples, indexed [across, z], to the pixels of an image that fills ``box``."""
    for axis, nodes, (low, high) in ((1, z, box[:2]), (0, across, box[2:])):
        pixels = low + (high - low) * (_centres(200) + 0.5)
        values = make_interp_spline(nodes, values, k=3, axis=axis)(pixels)
    return values


def _colour_bar(ax: Axes, image: ScalarMappable, label: str, extend: str) -> None:
    """Put a bar of the map's own height beside it, and take the grid off the map."""
    ax.grid(False)
    bar = ax.inset_axes((1.03, 0, 0.035, 1))
    ax.figure.colorbar(image, cax=bar, label=label, extend=extend)
