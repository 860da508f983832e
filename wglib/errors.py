"""The library's error and warning, and the import of optional packages."""

import importlib
from types import ModuleType


class InputError(ValueError):
    """Input that cannot be used. The message names the value, the cause and the way out."""


class AccuracyWarning(UserWarning):
    """The tolerance was not reached. The result still carries an honest ``error``."""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional package, or say which extra of wglib brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0].replace("skrf", "scikit-rf")
        raise ImportError(
            f"This feature needs {package}, which comes with wglib's '{extra}' extra. Run "
            f'pip install ".[{extra}]" in a clone of wglib, or else: pip install {package}'
        ) from error
