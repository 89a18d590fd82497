"""What a user can tell the readers where a file of RAOs is silent."""

import math
from dataclasses import dataclass
from typing import Literal

from ...models.core.errors import InputError

FirstColumn = Literal["period", "frequency", "wavenumber"]


@dataclass(frozen=True)
class RaoHints:
    ulen_m: float | None = None
    """WAMIT's length scale."""
    first_column: FirstColumn | None = None
    """What a WAMIT file's first column holds: seconds, rad/s, or the deep-water wavenumber times ULEN."""
    body: str | None = None
    """One of several: an AQWA structure's number, an OrcaFlex vessel type, draught or "type/draught", or a sheet."""
    roll_damping: float | None = None
    """The fraction of critical roll damping to add to Capytaine's coefficients."""

    def __post_init__(self) -> None:
        if self.ulen_m is not None and not 0 < self.ulen_m < math.inf:
            raise InputError(f"ULEN is given as {self.ulen_m:g} m. Give the length on line 2 of the .gdf file.")
        if self.roll_damping is not None and not 0 <= self.roll_damping < 1:
            raise InputError(
                f"A roll damping of {self.roll_damping:g} is not a fraction of critical (0 to under 1). "
                "For 5%, give 0.05."
            )


def key_of(hint: str) -> str:
    """A hint's name in a voyage's file."""
    return hint if hint == "roll_damping" else f"raos_{hint}"


def how_to_give(hint: str) -> str:
    """Where a user states a hint, to end a sentence of advice."""
    return f"with --{hint.replace('_', '-')}, or as {key_of(hint)} under a voyage's [condition]"
