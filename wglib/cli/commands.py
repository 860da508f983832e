"""What each subcommand of ``wglib`` does with its parsed options."""

import csv
import io
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import numpy as np

from .. import sweeps
from ..errors import InputError, import_extra
from ..permittivity import Permittivity, retrieve_permittivity
from ..problem import AIR, Guide, Medium
from ..support.files import atomic_write
from ..support.values import Reals, hertz
from ..touchstone.networks import check_suffix, read_touchstone
from . import suite
from .units import parse_complex, parse_frequency

MAX_POINTS = 1_000_000

Table = Sequence[Sequence[str]]


def run(arguments: Namespace) -> None:
    """Execute the notebooks."""
    parameters = {name: _parameter_value(text) for name, text in arguments.parameter}
    suite.run(arguments.names, arguments.out, parameters)
    _print(f"The checks are in {arguments.out / 'verification.md'}\n")


def sweep(arguments: Namespace) -> None:
    """Print the reflection across a band, or write it as Touchstone or CSV."""
    guide, output = _guide(arguments), _output(arguments)
    frequencies = _frequencies(guide, arguments)
    outside = Medium(arguments.eps, arguments.mu)
    as_touchstone = output and output.suffix.lower() != ".csv"
    if output and output.suffix.lower() in (".png", ".pdf", ".svg"):
        raise InputError(f"{output}: a sweep is no picture. End the name in .s1p or .csv.")
    if output:
        _check_writable(output)
    if output and as_touchstone:
        check_suffix(output, ports=1)
        import_extra("skrf", "rf")

    result = sweeps.sweep(
        guide, frequencies, outside=outside, incident=arguments.mode, tol=arguments.tol
    )
    if output and as_touchstone:
        result.write_touchstone(output)
    elif output:
        _write({output: _csv(_sweep_table(result)).encode()})
    else:
        _print(_aligned(_sweep_table(result)))


def permittivity(arguments: Namespace) -> None:
    """Print or write the permittivity behind a measured reflection, and draw it."""
    guide, output, plot = _guide(arguments), _output(arguments), arguments.plot
    measurement = read_touchstone(arguments.file)
    for path in filter(None, (output, plot)):
        _check_writable(path)
        if path.exists() and path.samefile(arguments.file):
            raise InputError(f"{path} is the measurement itself. Write to another file.")
    if plot:
        _check_picture(plot)
        if output and output.resolve() == plot.resolve():
            raise InputError(f"-o and --plot both name {plot}. Give each a file of its own.")

    result = retrieve_permittivity(
        guide,
        measurement.frequency,
        measurement.reflection,
        noise=arguments.noise,
        tol=arguments.tol,
    )
    if np.isnan(result.eps).all():
        cause = result.diagnosis or Counter(result.flags).most_common(1)[0][0]
        raise InputError(f"{arguments.file}: no point could be retrieved. {cause}")
    table = _csv(_permittivity_table(result))
    contents = {plot: _picture(result, plot)} if plot else {}
    if output:
        _write({**contents, output: table.encode()})
    else:
        _write(contents)
        _print(table)


def _parameter_value(text: str) -> object:
    """The number that ``text`` spells, or else the text."""
    for number in (int, float, complex, parse_frequency, parse_complex):
        with suppress(ValueError):
            return number(text.replace(" ", ""))
    return text


def _output(arguments: Namespace) -> Path | None:
    """The file to write, or ``None`` for standard output, which ``-o -`` also means."""
    return None if arguments.output == Path("-") else arguments.output


def _guide(arguments: Namespace) -> Guide:
    guide: Guide | None = arguments.guide
    sides = arguments.width, arguments.height
    if guide is None and all(sides):
        guide = Guide(*sides)
    elif guide is None or any(sides):
        option = "--guide " if "file" in arguments else ""
        raise InputError(
            f"Give the guide in one way: {option}WR-90, {option}22.86x10.16mm, "
            "or both --width and --height."
        )
    filling = Medium(arguments.filling)
    return guide if filling == AIR else Guide(guide.width, guide.height, filling)


def _frequencies(guide: Guide, arguments: Namespace) -> Reals:
    points = arguments.points
    if not 1 <= points <= MAX_POINTS:
        raise InputError(f"--points must be from 1 to {MAX_POINTS:,}, not {points}.")
    low, high = guide.band or (None, None)
    start = arguments.start or low
    stop = arguments.stop or (start if points == 1 else high)
    if start is None or stop is None:
        raise InputError(
            f"The guide {guide} has no standard band. Give --start and --stop, above the "
            f"{arguments.mode} cutoff of {hertz(guide.cutoff(arguments.mode))}."
        )
    if start > stop:
        raise InputError(
            f"The sweep would run down from {hertz(start)} to {hertz(stop)}. Give a --start "
            "below the --stop, each with its unit, such as 8.2GHz."
        )
    return np.unique(np.linspace(start, stop, points))


def _check_writable(path: Path) -> None:
    """Raise now the ``OSError`` that writing ``path`` would raise after the work."""
    if not path.is_fifo():  # whoever reads a pipe would take the trial for the output
        with suppress(InterruptedError), atomic_write(path):
            raise InterruptedError


def _check_picture(path: Path) -> None:
    """Try the format on an empty figure: some need programs beyond Matplotlib."""
    figure = import_extra("matplotlib.figure", "plot").Figure(figsize=(1, 1))
    try:
        figure.savefig(io.BytesIO(), format=path.suffix[1:].lower())
    except (ValueError, RuntimeError):
        raise InputError(
            f"{path}: cannot draw a file of this kind. End its name in .png, .pdf or .svg."
        ) from None


def _picture(result: Permittivity, path: Path) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from .. import plots

    picture = io.BytesIO()
    with rc_context():
        plots.use_style()
        # A figure made without pyplot needs no display.
        figure = plots.permittivity(result, Figure().add_subplot())
        figure.savefig(picture, format=path.suffix[1:].lower(), dpi=300)
    return picture.getvalue()


def _sweep_table(result: sweeps.Sweep) -> Table:
    header = "frequency_hz", "reflection_real", "reflection_imag", "db", "degrees", "error"
    points = zip(result.frequency, result.reflection, result.error, strict=True)
    return [header] + [
        (
            f"{frequency:.15g}",
            f"{reflection.real:z.10f}",
            f"{reflection.imag:z.10f}",
            f"{20 * np.log10(abs(reflection)):z.4f}",
            f"{np.angle(reflection, deg=True):z.4f}",
            f"{error:.1e}",
        )
        for frequency, reflection, error in points
    ]


def _permittivity_table(result: Permittivity) -> Table:
    header = "frequency_hz", "eps_real", "eps_imag", "loss_tangent", "uncertainty", "flag"
    points = zip(result.frequency, result.eps, result.uncertainty, result.flags, strict=True)
    return [header] + [
        (
            f"{frequency:.15g}",
            *(f"{number:z.9g}" for number in (eps.real, eps.imag, -eps.imag / eps.real)),
            f"{uncertainty:.6g}",
            flag,
        )
        for frequency, eps, uncertainty, flag in points
    ]


def _csv(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table)
    return text.getvalue()


def _aligned(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "".join("  ".join(map(str.rjust, row, widths)) + "\n" for row in table)


def _write(contents: dict[Path, bytes]) -> None:
    """Replace no file until all are written."""
    with ExitStack() as files:
        for path, content in contents.items():
            stream = files.enter_context(atomic_write(path))
            stream.write(content)
            stream.flush()


def _print(text: str) -> None:
    """Print to a terminal of any encoding, and meet a closed pipe here rather than on exit."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), end="", flush=True)
    except OSError:
        # What is left in the buffer would fail again, aloud, on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
