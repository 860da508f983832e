"""Writing a figure for a paper, with its numbers beside it."""

import csv
import io
import os
from pathlib import Path
from string import ascii_lowercase

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from ..support.files import atomic_write

# Without dates and random ids, the same figure gives the same bytes.
_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


def save(figure: Figure, stem: str | os.PathLike[str]) -> None:
    """Write ``stem.pdf``, ``.svg`` and ``.png`` at 300 dpi, and the plotted curves as CSV.

    Each panel that has axis labels and curves gets a table, ``stem.csv``, or ``stem_a.csv``
    and so on. A row holds the label of a curve, x and y; the header holds the axis labels.
    """
    if Path(stem).suffix[1:].lower() in _METADATA:
        stem = Path(stem).with_suffix("")
    Path(stem).parent.mkdir(parents=True, exist_ok=True)
    for kind, metadata in _METADATA.items():
        with mpl.rc_context({"svg.hashsalt": "wglib"}), atomic_write(f"{stem}.{kind}") as stream:
            figure.savefig(stream, format=kind, dpi=300, metadata=metadata)
    for letter, ax in zip(ascii_lowercase, figure.axes, strict=False):
        rows = [
            (label if label[:1] != "_" else "", f"{x:.10g}", f"{y:.10g}")
            for line in ax.lines
            if line.get_transform() == ax.transData  # not a rule across the panel
            for label in [str(line.get_label())]
            for x, y in np.asarray(line.get_xydata())
        ]
        if rows and (ax.get_xlabel() or ax.get_ylabel()):
            text = io.StringIO()
            csv.writer(text).writerows([("curve", ax.get_xlabel(), ax.get_ylabel()), *rows])
            with atomic_write(f"{stem}{f'_{letter}' * (len(figure.axes) > 1)}.csv") as stream:
                stream.write(text.getvalue().encode())
