"""What a deck log's column could hold, where nobody stated its unit."""

import re
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.logs.mapping import units_of
from ...text.cells import Distinct
from ...text.units import SCALES
from ..draft import Draft
from ..units import highest_readings, in_other_units, more_than_slips, unit_doubt
from .quantities import CellReading, read_amount

_FRACTION = re.compile(r"[.,]\d*[1-9]")
_IN_A_HEADER = {"bft": "Bft", "douglas": "Douglas", "half_m": "m"}


@dataclass(frozen=True, eq=False)
class UnitDoubt:
    """The rows that have an assumed unit, and their other readings, each under the sentences that explain it."""

    rows: Bools
    readings: dict[str, Floats]

    def flag(self, draft: Draft, target: str) -> None:
        for detail, rows, could_be in highest_readings(target, draft.values[target], self.readings):
            draft.flag(rows & self.rows, target, "assumed_unit", detail or next(iter(self.readings)), could_be)


def explained(name: str, assumed: str, other: str, setting: str | None) -> str:
    """The detail of a flag: the column, the other unit, and how to state the right one."""
    elsewhere = f"set {setting} in a mapping or under [logs] in hindsea.toml" if setting else "give it in a mapping"
    symbols = dict.fromkeys(f'"({_IN_A_HEADER.get(unit, unit)})"' for unit in (assumed, other))
    return f"{name} has no unit. {unit_doubt(assumed, other)} Put {' or '.join(symbols)} in its header, or {elsewhere}."


def in_plain_units(
    target: str, unit: str, values: Floats, texts: Distinct[str] | None, divisor: np.ndarray | int
) -> dict[str, Floats]:
    """`values` has only the bare numbers, and `texts` is None where the cells are nothing else.

    `divisor` is 2 for a double amplitude.
    """
    given = ~np.isnan(values)
    fractions = values % 1 > 0 if texts is None else texts.where(_FRACTION.search)
    return in_other_units(target, values / divisor, unit, whole_numbers=not (fractions & given).any())


def scale_to_try(target: str, numbers: Floats | None) -> str | None:
    """The target's scale of classes, unless a column of plain `numbers` is seen at once not to be on it."""
    scale = next((unit for unit in units_of(target) if unit in SCALES), None)
    if scale is None or numbers is None:
        return scale
    off_scale = (numbers * 2 % 1 > 0) | (numbers >= len(SCALES[scale].classes))
    return None if more_than_slips(np.count_nonzero(off_scale), np.count_nonzero(~np.isnan(numbers))) else scale


def on_scale(
    target: str, scale: str, texts: Distinct[str], reports: Bools, *, upper: bool
) -> Distinct[CellReading] | None:
    """The cells as classes, or None if a header that named the scale would have the file refused."""
    readings = texts.map(lambda text: read_amount(text, target, scale, upper))
    numbers = readings.where(lambda reading: reading.bare) & reports
    misfits = np.count_nonzero(numbers & readings.where(lambda reading: reading.flag == "unreadable"))
    count = np.count_nonzero(numbers)
    return readings if misfits < count and not more_than_slips(misfits, count) else None


def bare_values(readings: Distinct[CellReading]) -> Floats:
    """The values of the cells that have no unit of their own, and NaN for the others."""
    return readings.map(lambda reading: reading.value if reading.bare else np.nan).array()
