"""What a series' motions and wind could be, where nobody stated their units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.units import BEAUFORT_KN
from ..units import FACTORS, assumed_unit_flags, in_other_units
from .interval import MOTIONS, Observation

_WIND_COLUMNS = ("wind_max_kn", "wind_speed_kn")
_COLUMNS = {
    **{kind: (f"{kind}_max_{unit}", f"{kind}_{unit}", f"{kind}_significant_{unit}") for kind, unit in MOTIONS.items()},
    "wind_speed": _WIND_COLUMNS,
    "apparent_speed": _WIND_COLUMNS,
}
"""What each signal gives. The first is the largest, and shows which units fit."""


@dataclass
class AssumedSensorUnit:
    """A column whose unit is assumed, and what its samples have shown so far."""

    name: str
    unit: str
    whole_numbers: bool = True

    def update(self, samples: Floats) -> None:
        self.whole_numbers &= not np.any(np.abs(samples - np.rint(samples)) > 0)


def flag_assumed_units(assumed_units: Mapping[str, AssumedSensorUnit], observations: Sequence[Observation]) -> None:
    """`assumed_units` is by signal. One sensor gives roll and pitch in one unit, so radians must fit both."""
    fitting = {
        signal: _fitting_units(signal, column, _values(observations, _COLUMNS[signal][0]))
        for signal, column in assumed_units.items()
        if signal in _COLUMNS
    }
    angles = [signal for signal in ("roll", "pitch") if signal in fitting]
    if any(not fitting[signal] and np.isfinite(_values(observations, _COLUMNS[signal][0])).any() for signal in angles):
        fitting = {signal: units for signal, units in fitting.items() if signal not in angles}
    for signal, units in fitting.items():
        assumed, remedy = assumed_units[signal].unit, f'Add the unit to the name "{assumed_units[signal].name}".'
        for column in (*_COLUMNS[signal], *(["heel_deg"] if signal == "roll" else [])):
            values = np.abs(_values(observations, column))
            way_kn = np.zeros(len(values))
            if column in _WIND_COLUMNS:
                kinds = ("wind", "bow_wind") if signal == "wind_speed" else ("apparent_wind",)
                values[[all(channel.kind not in kinds for channel in each.used) for each in observations]] = np.nan
            if signal == "apparent_speed":
                way_kn = np.nan_to_num(_values(observations, "speed_kn"))
            others = {unit: _read_as(unit, assumed, values, way_kn) for unit in units}
            for flag in assumed_unit_flags(column, values, assumed, others, remedy):
                for row, could_be in zip(flag.rows, np.broadcast_to(flag.could_be, len(flag.rows)), strict=True):
                    observations[row].flag([column], flag.code, str(flag.detail), could_be)


def _values(observations: Sequence[Observation], column: str) -> Floats:
    return np.array([observation.values.get(column, np.nan) for observation in observations], dtype=float)


def _fitting_units(signal: str, column: AssumedSensorUnit, largest: Floats) -> list[str]:
    units = list(in_other_units(_COLUMNS[signal][0], largest, column.unit, whole_numbers=column.whole_numbers))
    forces = largest[~np.isnan(largest)] / FACTORS[column.unit]
    if signal == "wind_speed" and column.whole_numbers and len(forces) and forces.max() < len(BEAUFORT_KN):
        units.append("bft")
    return [unit for unit in units if unit != "half_m"]


def _read_as(unit: str, assumed: str, values: Floats, way_kn: Floats) -> Floats:
    """An apparent wind that is k times as strong gives a true one of at most k times, plus k - 1 times the way."""
    if unit == "bft":
        return np.interp(values / FACTORS[assumed], range(len(BEAUFORT_KN)), [high for _, high in BEAUFORT_KN])
    times = FACTORS[unit] / FACTORS[assumed]
    return times * values + abs(times - 1) * way_kn
