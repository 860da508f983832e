"""The frame of every widget: controls, a line of text and a figure that follows them."""

import base64
import html
import io
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import ipywidgets
import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave

from ..errors import AccuracyWarning, InputError
from ..plots.style import RED, STYLE

_WIDTH = 840  # pixels
# An automatic layout would double the time of every redraw.
_STYLE: Any = STYLE | {"figure.constrained_layout.use": False, "axes.titley": 1.0}


class Panel(ipywidgets.VBox):  # type: ignore[misc]
    """A widget. Where it cannot run, as on GitHub or in the book, it shows as its figure.

    ``controls`` holds its sliders and menus by name, and setting a ``value`` there redraws at
    once. ``figure`` is the matplotlib figure, and ``readout.value`` the text above it.
    """

    def __init__(
        self, draw: Callable[..., str], controls: Mapping[str, Any], rows: int = 1, **margins: float
    ) -> None:
        """``draw`` takes two axes a row, then the controls' values by name, and returns text."""
        self.controls, self._draw, self._held = dict(controls), draw, False
        self.readout = ipywidgets.HTML()
        self._image = ipywidgets.Image(layout={"width": f"{_WIDTH}px", "max_width": "100%"})
        margins = {"left": 0.09, "right": 0.97, "wspace": 0.28, **margins}
        with mpl.rc_context(_STYLE):
            self.figure = Figure((_WIDTH / _STYLE["figure.dpi"], 3.1 * rows))
            self.figure.subplots(rows, 2)
            self.figure.subplots_adjust(bottom=0.17 / rows, top=1 - 0.1 / rows, **margins)
        self._canvas: Any = FigureCanvasAgg(self.figure)
        for control in controls.values():
            control.style.description_width = "130px"
            control.layout.width = f"{_WIDTH // 2 - 10}px"
            control.observe(self._update, "value")
        wrapped = {"flex_flow": "row wrap", "max_width": f"{_WIDTH}px"}
        super().__init__(
            [ipywidgets.Box([*controls.values()], layout=wrapped), self.readout, self._image]
        )
        self._update()

    @contextmanager
    def _hold(self) -> Iterator[None]:
        """Let one control set others without a redraw for each."""
        held, self._held = self._held, True
        try:
            yield
        finally:
            self._held = held

    def _update(self, _: object = None) -> None:
        if self._held:
            return
        self.readout.value = "Working…"
        values = {name: control.value for name, control in self.controls.items()}
        with mpl.rc_context(_STYLE), warnings.catch_warnings():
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
    """Remove what was plotted, but keep ticks and colour bars, which are slow to make again."""
    for artist in (*ax.lines, *ax.collections, *ax.patches, *ax.texts):
        artist.remove()
    if legend := ax.get_legend():
        legend.remove()
    ax.set_prop_cycle(None)
    ax.relim()
    ax.set_autoscale_on(True)
