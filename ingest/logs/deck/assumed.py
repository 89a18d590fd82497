"""What a value could be where the log leaves its unit open, or whether its wind is true; and the true wind."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.logs.columns import COLUMNS
from ....models.logs.mapping import units_of
from ...text.numbers import Distinct
from ...text.patterns import deferred
from ...text.units import SCALES
from ..draft import Draft
from ..units import highest_readings, in_other_units, other_unit_note, possible, too_many_misfits
from .cell_values import CellReading, read_amount

_FRACTION = deferred(r"[.,]\d*[1-9]")
_IN_A_HEADER = {"bft": "Bft", "douglas": "Douglas", "half_m": "m"}


@dataclass(frozen=True, eq=False)
class AssumedUnit:
    """The rows that have an assumed unit, and their other readings, each under the sentences that explain it."""

    rows: Bools
    readings: dict[str, Floats]

    def flag(self, draft: Draft, target: str) -> None:
        for detail, rows, could_be in highest_readings(target, draft.values[target], self.readings):
            draft.flag(rows & self.rows, target, "assumed_unit", detail or next(iter(self.readings)), could_be)


def assumed_unit_detail(name: str, assumed: str, other: str, setting: str | None) -> str:
    """The detail of a flag: the column, the other unit, and how to state the right one."""
    elsewhere = f"set {setting} in a mapping or under [logs] in hindsea.toml" if setting else "give it in a mapping"
    symbols = dict.fromkeys(f'"({_IN_A_HEADER.get(unit, unit)})"' for unit in (assumed, other))
    remedy = f"Put {' or '.join(symbols)} in its header, or {elsewhere}."
    return f"{name} has no unit. {other_unit_note(assumed, other)} {remedy}"


def in_plain_units(
    target: str, unit: str, values: Floats, texts: Distinct[str] | None, divisor: np.ndarray | int
) -> dict[str, Floats]:
    """The bare numbers in `values`, read in each other unit that fits them.

    `texts` is None where the cells hold only numbers. `divisor` is 2 for a double amplitude.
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
    return None if too_many_misfits(np.count_nonzero(off_scale), np.count_nonzero(~np.isnan(numbers))) else scale


def on_scale(
    target: str, scale: str, texts: Distinct[str], reports: Bools, *, upper: bool
) -> Distinct[CellReading] | None:
    """The cells as classes, or None if a header that named the scale would have the file refused."""
    readings = texts.map(lambda text: read_amount(text, target, scale, upper))
    numbers = readings.where(lambda reading: reading.bare) & reports
    misfits = np.count_nonzero(numbers & readings.where(lambda reading: reading.flag == "unreadable"))
    count = np.count_nonzero(numbers)
    return readings if misfits < count and not too_many_misfits(misfits, count) else None


def bare_values(readings: Distinct[CellReading]) -> Floats:
    """The values of the cells that have no unit of their own, and NaN for the others."""
    return readings.map(lambda reading: reading.value if reading.bare else np.nan).array()


_NEEDS = "The wind is apparent. The true wind needs its apparent direction, and the ship's heading and speed."
_REMEDY = 'Put "true" or "apparent" in its header, or give wind = "true" or "apparent" for the column in a mapping.'
_ROUNDING_KN = 1e-6


@dataclass(frozen=True, eq=False)
class ShipsWind:
    """The wind of the ship's own speed, which an anemometer on board feels with the true wind."""

    draft: Draft
    off_bow_deg: Floats
    """Where the apparent wind comes from."""
    speed_assumptions: Sequence[AssumedUnit]
    """Those of the ship's speed."""

    def make_true(self, target: str, assumptions: Sequence[AssumedUnit], *, with_direction: bool) -> list[AssumedUnit]:
        """Put the true wind in the apparent wind's place, and return the assumptions of the true one."""
        values, apparent = self.draft.values, self.draft.values[target]
        heading = self._logged("heading_deg")
        true = self._true(apparent, np.where(apparent == 0, 0, self.off_bow_deg), self._logged("speed_kn"))
        values[target] = np.where(np.isnan(heading), np.nan, np.abs(true).round(6))
        # An impossible speed stays so, for quality control to find.
        values[target] = np.where(apparent < 0, apparent, values[target])
        lost = np.isnan(values[target]) & ~np.isnan(apparent)
        self.draft.flag(lost, target, "unreadable", _NEEDS, possible(target, self._at_most(apparent)))
        if with_direction:
            bearing = (np.degrees(np.angle(true)) + heading).round(6) % 360
            values["wind_from_deg"] = np.where(np.abs(true) < _ROUNDING_KN, np.nan, bearing)
        of_the_wind = [
            AssumedUnit(
                assumption.rows, {why: self._in_any_unit(target, each) for why, each in assumption.readings.items()}
            )
            for assumption in assumptions
        ]
        of_the_ship = [
            AssumedUnit(
                assumption.rows & ~np.isnan(apparent),
                {why: self._at_most(apparent, each) for why, each in assumption.readings.items()},
            )
            for assumption in self.speed_assumptions
        ]
        return of_the_wind + of_the_ship

    def true_speed(self, apparent: Floats) -> Floats:
        """NaN where the angle or the ship's speed is missing."""
        return np.abs(self._true(apparent, self.off_bow_deg, self._logged("speed_kn"))).round(6)

    def flag_if_apparent(self, target: str, name: str, rows: Bools, assumptions: Sequence[AssumedUnit]) -> None:
        """Flag a wind that was taken as true, though its direction is given from the bow."""
        speeds = [
            self.draft.values[target],
            *(each for assumption in assumptions for each in assumption.readings.values()),
        ]
        could_be = np.fmax.reduce([self._in_any_unit(target, speed) for speed in speeds])
        self._flag(
            target, rows, could_be, f"{name} is taken as true, but beside a relative direction it may be apparent."
        )

    def flag_if_true(self, target: str, name: str, logged: Floats) -> None:
        """Flag a wind that was taken as apparent, though its header suggests a true one."""
        why = f"{name} is taken as apparent, like the direction beside it, but it may be true."
        self._flag(target, ~np.isnan(logged), possible(target, logged), why)

    def _flag(self, target: str, rows: Bools, could_be: Floats, why: str) -> None:
        higher = could_be > np.nan_to_num(self.draft.values[target]) + _ROUNDING_KN
        self.draft.flag(rows & higher, target, "assumed_wind", f"{why} {_REMEDY}", could_be)

    def _logged(self, column: str) -> Floats:
        return possible(column, self.draft.values.get(column, np.full(len(self.draft), np.nan)))

    def _in_any_unit(self, target: str, apparent: Floats) -> Floats:
        """The highest true wind over the units that the ship's speed could have."""
        speeds = [None, *(each for assumption in self.speed_assumptions for each in assumption.readings.values())]
        return np.fmax.reduce([possible(target, self._at_most(apparent, speed)) for speed in speeds])

    def _at_most(self, apparent: Floats, speed_kn: Floats | None = None) -> Floats:
        """The true wind's speed, or the most that it can be where the angle or the ship's speed is missing."""
        angle = np.nan_to_num(self.off_bow_deg, nan=180)
        if speed_kn is not None:
            return np.abs(self._true(apparent, angle, possible("speed_kn", speed_kn))).round(6)
        logged = self._logged("speed_kn")
        fastest = COLUMNS["speed_kn"].usual if np.isnan(logged).all() else np.nanmax(logged)
        return np.fmax(*(self._at_most(apparent, np.nan_to_num(logged, nan=limit)) for limit in (0, fastest)))

    @staticmethod
    def _true(apparent: Floats, off_bow_deg: Floats, speed_kn: Floats) -> np.ndarray:
        """The true wind as a complex number, whose angle is from the bow."""
        return apparent * np.exp(1j * np.radians(off_bow_deg)) - speed_kn
