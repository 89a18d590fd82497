"""The true wind from an apparent one, and what a wind could be where the log leaves open which it is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.logs.columns import COLUMNS
from ..draft import Draft
from ..units import possible
from .assumed import UnitDoubt

_NEEDS = "The wind is apparent. The true wind needs its apparent direction, and the ship's heading and speed."
_REMEDY = 'Put "true" or "apparent" in its header, or give wind = "true" or "apparent" for the column in a mapping.'
_ROUNDING_KN = 1e-6


@dataclass(frozen=True, eq=False)
class ShipsWind:
    """The wind of the ship's own speed, which an anemometer on board feels with the true wind."""

    draft: Draft
    off_bow_deg: Floats
    """Where the apparent wind comes from."""
    speed_doubts: Sequence[UnitDoubt]
    """Those of the ship's speed."""

    def make_true(self, target: str, doubts: Sequence[UnitDoubt], *, with_direction: bool) -> list[UnitDoubt]:
        """Put the true wind in the apparent wind's place, and return the doubts of the true one."""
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
            UnitDoubt(doubt.rows, {why: self._in_any_unit(target, each) for why, each in doubt.readings.items()})
            for doubt in doubts
        ]
        of_the_ship = [
            UnitDoubt(
                doubt.rows & ~np.isnan(apparent),
                {why: self._at_most(apparent, each) for why, each in doubt.readings.items()},
            )
            for doubt in self.speed_doubts
        ]
        return of_the_wind + of_the_ship

    def flag_if_apparent(self, target: str, name: str, rows: Bools, doubts: Sequence[UnitDoubt]) -> None:
        """For a wind that was taken as true, though its direction is given from the bow."""
        speeds = [self.draft.values[target], *(each for doubt in doubts for each in doubt.readings.values())]
        could_be = np.fmax.reduce([self._in_any_unit(target, speed) for speed in speeds])
        self._flag(
            target, rows, could_be, f"{name} is taken as true, but beside a relative direction it may be apparent."
        )

    def flag_if_true(self, target: str, name: str, logged: Floats) -> None:
        """For a wind that was taken as apparent, though its header suggests a true one."""
        why = f"{name} is taken as apparent, like the direction beside it, but it may be true."
        self._flag(target, ~np.isnan(logged), possible(target, logged), why)

    def _flag(self, target: str, rows: Bools, could_be: Floats, why: str) -> None:
        higher = could_be > np.nan_to_num(self.draft.values[target]) + _ROUNDING_KN
        self.draft.flag(rows & higher, target, "assumed_wind", f"{why} {_REMEDY}", could_be)

    def _logged(self, column: str) -> Floats:
        return possible(column, self.draft.values.get(column, np.full(len(self.draft), np.nan)))

    def _in_any_unit(self, target: str, apparent: Floats) -> Floats:
        """The highest true wind over the units that the ship's speed could have."""
        speeds = [None, *(each for doubt in self.speed_doubts for each in doubt.readings.values())]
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
        """As a complex number, whose angle is from the bow."""
        return apparent * np.exp(1j * np.radians(off_bow_deg)) - speed_kn
