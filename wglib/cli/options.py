"""The ``wglib`` command: its options, and one line for whatever goes wrong."""

import argparse
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..errors import InputError
from . import commands
from .suite import NotebookError
from .units import parse_complex, parse_frequency, parse_guide, parse_length

_GUIDE_HELP = "a standard name, such as WR-90, or the inner size, such as 22.86x10.16mm"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return the exit status."""
    try:
        arguments = _parser().parse_args(argv)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default", UserWarning)
            arguments.command(arguments)
    except (InputError, ImportError, NotebookError) as error:
        return _fail(str(error))
    except BrokenPipeError:
        return 141  # the reader has had enough
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return _fail("interrupted", status=130)
    for warning in caught:
        _say(f"warning: {warning.message}")
    return 0


def _say(message: str) -> None:
    print("wglib:", *message.split(), file=sys.stderr)


def _fail(message: str, status: int = 1) -> int:
    _say(message)
    return status


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_fail(f"{message.rstrip('.')}. See '{self.prog} --help'.", status=2))


def _typed(parse: Callable[[str], object]) -> Callable[[str], object]:
    """Make argparse show the message of ``parse`` in place of its own."""

    def convert(text: str) -> object:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _file(text: str) -> Path:
    if not text or text.endswith(("/", os.sep)):
        raise argparse.ArgumentTypeError(f"{text!r} is not the name of a file")
    return Path(text)


def _parser() -> _Parser:
    parser = _Parser(
        prog="wglib", description="The exact solution of the flanged rectangular waveguide antenna."
    )
    parser.add_argument("--version", action="version", version=f"wglib {__version__}")
    group = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, add_options, summary in (
        ("run", _run_options, "execute the notebooks and collect their checks"),
        ("sweep", _sweep_options, "compute the reflection across a band"),
        ("permittivity", _permittivity_options, "find a sample's permittivity from its reflection"),
    ):
        add_options(group.add_parser(name, help=summary, description=f"{summary.capitalize()}."))
    return parser


def _run_options(parser: _Parser) -> None:
    parser.set_defaults(command=commands.run)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="such as 03 or edge_condition (default: all)")
    add(
        "--out",
        type=Path,
        default=Path("reports"),
        metavar="DIR",
        help="the folder for the results (default: reports)",
    )
    add(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter of the notebooks, such as: -p guide WR-28 -p frequency 33e9",
    )


def _sweep_options(parser: _Parser) -> None:
    parser.set_defaults(command=commands.sweep)
    add = parser.add_argument
    add("guide", nargs="?", type=_typed(parse_guide), metavar="GUIDE", help=_GUIDE_HELP)
    _add_guide_options(parser)
    for name, meaning in (
        ("--eps", "relative permittivity outside, such as 2.25-0.01j (default: 1)"),
        ("--mu", "relative permeability outside (default: 1)"),
    ):
        add(name, type=_typed(parse_complex), default=1.0, help=meaning)
    for name, meaning in (
        ("--start", "the first frequency, such as 8.2GHz (default: the bottom of the band)"),
        ("--stop", "the last frequency (default: the top of the band)"),
    ):
        add(name, type=_typed(parse_frequency), metavar="FREQUENCY", help=meaning)
    add("--points", type=int, default=201, metavar="N", help="evenly spaced (default: 201)")
    add("--mode", default="TE10", help="the incident mode (default: TE10)")
    add("--tol", type=float, default=1e-6, help="tolerance of the reflection (default: 1e-6)")
    add("-o", "--output", type=_file, metavar="FILE", help="write Touchstone (.s1p, .ts) or .csv")


def _permittivity_options(parser: _Parser) -> None:
    parser.set_defaults(command=commands.permittivity)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="one-port Touchstone, calibrated at the aperture")
    add("--guide", type=_typed(parse_guide), help=_GUIDE_HELP)
    _add_guide_options(parser)
    add(
        "--noise",
        type=float,
        default=0.005,
        help="standard deviation of each of Re S11 and Im S11 (default: 0.005)",
    )
    add("--tol", type=float, default=1e-5, help="tolerance of the model's S11 (default: 1e-5)")
    add("-o", "--output", type=_file, metavar="FILE", help="write the CSV to a file")
    add("--plot", type=_file, metavar="FILE", help="also draw the result, such as to eps.pdf")


def _add_guide_options(parser: _Parser) -> None:
    add = parser.add_argument
    for name, meaning in (
        ("--width", "in place of GUIDE: the inner width, such as 22.86mm or 0.9in"),
        ("--height", "in place of GUIDE: the inner height"),
    ):
        add(name, type=_typed(parse_length), metavar="LENGTH", help=meaning)
    add(
        "--filling",
        type=_typed(parse_complex),
        default=1.0,
        metavar="EPS",
        help="relative permittivity inside the guide, real (default: 1)",
    )
