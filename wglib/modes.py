"""The names and shapes of the guide's modes, equation (1)."""

import math
import re
from typing import NamedTuple

from .errors import InputError


class Mode(NamedTuple):
    """A TE or TM mode with ``m`` half-waves across the width and ``n`` across the height."""

    kind: str
    m: int
    n: int

    def __str__(self) -> str:
        comma = "," if max(self.m, self.n) > 9 else ""
        return f"{self.kind}{self.m}{comma}{self.n}"

    @property
    def symmetry(self) -> tuple[int, int]:
        """The paper's class (u, v): the parities of E_y in x and in y."""
        return 1 - self.m % 2, self.n % 2

    def shape(self, p: float) -> tuple[float, float]:
        """Return (c_x, c_y) of the transverse E, for a guide with width/height = ``p``.

        With A = mπ(ξ + 1)/2 and B = nπ(η + 1)/2 the field is
        (c_x cos A sin B, c_y sin A cos B), and its square integrates to 1 over ξ and η.
        """
        along_x, along_y = self.m, p * self.n
        norm = math.hypot(along_x, along_y) * (1 if self.m * self.n else math.sqrt(2))
        if self.kind == "TE":
            return -along_y / norm, along_x / norm
        return along_x / norm, along_y / norm


TE10 = Mode("TE", 1, 0)


def parse_mode(name: str) -> Mode:
    """Read a name such as ``"TE10"``, ``"TM11"`` or ``"TE11,0"``."""
    pattern = r"(TE|TM)[ _]?(?:(\d)(\d)|(\d{1,6}) ?, ?(\d{1,6}))"
    match = re.fullmatch(pattern, name.strip().upper()) if isinstance(name, str) else None
    if match is None:
        raise InputError(
            f"{name!r} is not the name of a mode. Write 'TE10' or 'TM11', "
            "with a comma where an index is above 9: 'TE11,0'."
        )
    kind, m, n = (group for group in match.groups() if group is not None)
    mode = Mode(kind, int(m), int(n))
    if not exists(mode):
        raise InputError(
            f"The mode {mode} does not exist: a TE mode needs one index above 0, as in TE10, "
            "and a TM mode needs both, as in TM11."
        )
    return mode


def exists(mode: Mode) -> bool:
    """Tell whether the mode has a field: (1a) leaves out TE00, and (1b) starts from TM11."""
    return (max if mode.kind == "TE" else min)(mode.m, mode.n) > 0
