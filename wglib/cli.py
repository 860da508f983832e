"""The ``wglib`` command."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from wglib import suite
from wglib.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return the exit status."""
    arguments = _parser().parse_args(argv)
    try:
        arguments.command(arguments)
    except (InputError, ImportError, suite.NotebookError) as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return _fail("interrupted", status=130)
    return 0


def _fail(message: str, status: int = 1) -> int:
    print("wglib:", *message.split(), file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wglib", description="The exact solution of the flanged rectangular waveguide antenna."
    )
    parser.add_argument("--version", action="version", version=f"wglib {version('wglib')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    run = commands.add_parser("run", help="execute the notebooks and collect their checks")
    run.set_defaults(command=_run)
    run.add_argument(
        "names", nargs="*", metavar="NAME", help="such as 03 or edge_condition (default: all)"
    )
    run.add_argument(
        "--out",
        type=Path,
        default=Path("reports"),
        metavar="DIR",
        help="the folder for the results (default: reports)",
    )
    run.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter of the notebooks, such as: -p guide WR-28 -p frequency 33e9",
    )
    return parser


def _run(arguments: argparse.Namespace) -> None:
    parameters = {name: _parameter_value(text) for name, text in arguments.parameter}
    suite.run(arguments.names, arguments.out, parameters)
    print(f"The checks are in {arguments.out / 'verification.md'}")


def _parameter_value(text: str) -> object:
    """The number that ``text`` spells, or else the text."""
    for number in (int, float, complex):
        with suppress(ValueError):
            return number(text.replace(" ", ""))
    return text
