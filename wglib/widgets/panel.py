"""The frame of every widget: controls, a line of text and a figure that follows them."""

import base64
import html
import io
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets
import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave

from ..errors import AccuracyWarning, InputError
from ..plots.style import RED, STYLE

_WIDTH = 8.4  # inches


class Panel(ipywidgets.VBox):  # type: ignore[misc]
    """A widget. Where it cannot run, as on GitHub or in the book, it shows as its figure.

    ``controls`` holds its sliders and menus by name, and setting a ``value`` there redraws at
    once. ``figure`` is the matplotlib figure, and ``readout.value`` the text above it.
    """

    def __init__(
        self,
        draw: Callable[..., str],
        controls: Mapping[str, Any],
        grid: tuple[int, int] = (1, 2),
        height: float = 3.2,
    ) -> None:
        self.controls, self._draw = dict(controls), draw
        self.readout = ipywidgets.HTML()
        self._image = ipywidgets.Image(layout={"width": f"{_WIDTH * 100}px", "max_width": "100%"})
        with mpl.rc_context(STYLE):
            # Fixed margins: an automatic layout would double the time of every redraw.
            self.figure = Figure((_WIDTH, height), layout="none")
            margins = {
                "left": 0.09,
                "right": 0.97,
                "bottom": 0.55 / height,
                "top": 1 - 0.3 / height,
            }
            self.figure.subplots(*grid, gridspec_kw=margins | {"wspace": 0.28})
        self._canvas = FigureCanvasAgg(self.figure)
        for control in controls.values():
            control.style.description_width = "105px"
            control.layout.width = "390px"
            control.observe(self._update, "value")
        wrapped = {"flex_flow": "row wrap", "max_width": f"{_WIDTH * 100}px"}
        super().__init__(
            [ipywidgets.Box([*controls.values()], layout=wrapped), self.readout, self._image]
        )
        self._update()

    def _update(self, _: object = None) -> None:
        values = {name: control.value for name, control in self.controls.items()}
        with mpl.rc_context(STYLE), warnings.catch_warnings():
            warnings.simplefilter("error", AccuracyWarning)
            for ax in self.figure.axes:
                _wipe(ax)
            try:
                text = self._draw(*self.figure.axes, **values)
            except (InputError, AccuracyWarning) as reason:
                self.readout.value = f'<b style="color: {RED}">{html.escape(str(reason))}</b>'
                self._image.layout.visibility = "hidden"
                return
            self._canvas.draw()
        png = io.BytesIO()
        imsave(png, self._canvas.buffer_rgba(), format="png", pil_kwargs={"compress_level": 3})
        self._image.value, self._image.layout.visibility = png.getvalue(), "visible"
        self.readout.value = html.escape(text)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": "An interactive figure"}
        if self._image.layout.visibility == "hidden":
            return {**bundle, "text/html": self.readout.value}
        return {**bundle, "image/png": base64.b64encode(self._image.value).decode()}


def slider(
    description: str, value: float, low: float, high: float, step: float, kind: str = "Float"
) -> Any:
    """Return a slider that reports when it is let go. ``kind`` is "Float", "Int" or "FloatLog"."""
    return getattr(ipywidgets, f"{kind}Slider")(
        value, min=low, max=high, step=step, description=description, continuous_update=False
    )


def _wipe(ax: Axes) -> None:
    """Remove what was plotted, but keep the ticks, which are slow to make again."""
    for artist in (*ax.lines, *ax.collections, *ax.images, *ax.patches, *ax.texts, *ax.child_axes):
        artist.remove()
    if legend := ax.get_legend():
        legend.remove()
    ax.set_prop_cycle(None)
    ax.relim()
    ax.set_autoscale_on(True)
