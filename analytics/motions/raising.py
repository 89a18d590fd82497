"""Raising a calculated response where the ship is known to have moved more than the calculation says.

It reads these columns of a sea state's report, beside the log's own:

- `roll_rounding`, `pitch_rounding`, `heave_rounding`: how far the log's rounding can have raised an amplitude;
- `SENSOR_PLACE`: where the report's accelerations were measured;
- `sensor_alone`: 1 where a measured acceleration may stand for every point's, if nothing can be calculated.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.units import GRAVITY_MS2
from ...models.exposure.exposure import ACROSS, UP, MotionAmplitudes, Position
from ...models.logs.columns import ACCELERATIONS
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from ...models.seakeeping.rao_table import DOFS
from ...models.ship.cargo import SAME_PLACE_M
from .sea_states import SeaStates
from .seaway import Seaway

SENSOR_PLACE = ("sensor_x_m", "sensor_y_m", "sensor_z_m")

MOST_IN_PROPORTION = 3
"""A motion of more than this many times the calculation was not made by the logged waves. To scale on would multiply
sway and heave that have nothing to do with it, so the rest is added as a harmonic motion."""

_UNITS = {ROLL: ("deg", math.radians(1)), PITCH: ("deg", math.radians(1)), HEAVE: ("m", 1)}


def heel_rad(sea_states: SeaStates) -> Floats:
    """The steady list, to whichever side; 0 where none is known."""
    return np.radians(np.nan_to_num(np.abs(sea_states.logged("heel_deg"))))


@dataclass(frozen=True, eq=False)
class MotionExcess:
    """How far one logged motion is above its calculated extreme, in radians or metres; 0 where it is not."""

    calculated: Floats
    amplitude: Floats
    period_s: Floats

    @classmethod
    def of(cls, sea: Seaway, mode: int) -> Self:
        """The excess of the largest amplitude, or else of the mean. One within the log's rounding counts as 0."""
        name, (unit, in_si) = DOFS[mode], _UNITS[mode]
        largest, mean = (sea.sea_states.logged(column) * in_si for column in (f"{name}_max_{unit}", f"{name}_{unit}"))
        if mode not in sea.motions.rao_set.modes or np.isnan(np.fmax(largest, mean)).all():
            return cls(np.zeros(len(mean)), np.zeros(len(mean)), np.ones(len(mean)))
        own = sea.mode_in_loads(mode)
        extreme, own_mean = own.extreme[:, 0], own.mean[:, 0]
        over = np.where(np.isnan(largest), mean - own_mean, largest - extreme)
        beyond_rounding = over > np.nan_to_num(sea.sea_states.logged(f"{name}_rounding")) * in_si
        per_mean = np.divide(extreme, own_mean, out=np.ones(len(mean)), where=np.isnan(largest) & (own_mean > 0))
        # A large roll is a resonant one, whatever the waves' period.
        natural_s = sea.motions.roll_period_s if mode == ROLL else None
        period_s = sea.sea_states.logged(f"{name}_period_s")
        period_s = np.where(period_s > 0, period_s, natural_s or own.crossing_period_s[:, 0])
        period_s = np.where(period_s > 0, period_s, sea.settings.rule_period_s)
        return cls(np.nan_to_num(extreme), np.where(beyond_rounding, over * per_mean, 0), period_s)

    @property
    def ratio(self) -> Floats:
        """The logged motion over the calculated one, and at least 1."""
        return 1 + np.divide(
            self.amplitude, self.calculated, out=np.zeros(len(self.amplitude)), where=self.calculated > 0
        )

    @property
    def factor(self) -> Floats:
        return np.minimum(self.ratio, MOST_IN_PROPORTION)

    @property
    def rest(self) -> Floats:
        """The part of the excess that `factor` does not cover."""
        return np.maximum(self.amplitude - (MOST_IN_PROPORTION - 1) * self.calculated, 0)


def vertical_factor(sea: Seaway | None) -> Floats | float:
    """The factor on a hull load, where the logged pitch or heave is above the calculation.

    Where the logged waves cannot have made those, the load as logged is unknown, and only its bound is raised.
    """
    if sea is None:
        return 1
    ratio = np.maximum(MotionExcess.of(sea, PITCH).ratio, MotionExcess.of(sea, HEAVE).ratio)
    return np.where(ratio > MOST_IN_PROPORTION, np.nan, ratio) if sea.sea_states.kind == "as_logged" else ratio


def raised_by_motions(accelerations_ms2: Floats, arm_m: Position, sea: Seaway) -> Floats:
    """The accelerations, raised where the logged motions are above the calculated ones.

    Roll raises the transverse acceleration, pitch the longitudinal one, and pitch or heave the vertical one. To the
    vertical one roll adds only its tangential part, which is 0 on the centre line. A steady list is added last.
    """
    if sea.sea_states.reports is None:
        return accelerations_ms2
    roll, pitch, heave = (MotionExcess.of(sea, mode) for mode in (ROLL, PITCH, HEAVE))
    factors = np.column_stack([pitch.factor, roll.factor, np.maximum(pitch.factor, heave.factor)])
    heave_ms2 = (math.tau / heave.period_s) ** 2 * heave.rest
    rest = MotionAmplitudes(roll.rest, roll.period_s, pitch.rest, pitch.period_s, heave_ms2)
    raised = accelerations_ms2 * factors + rest.accelerations_ms2(arm_m)
    raised[:, UP] += (math.tau / roll.period_s) ** 2 * (roll.amplitude - roll.rest) * abs(arm_m[1])
    raised[:, ACROSS] += GRAVITY_MS2 * np.sin(heel_rad(sea.sea_states))
    return raised


def measured_ms2(sea_states: SeaStates) -> Floats:
    """The measured accelerations, with a column for each axis."""
    return np.column_stack([sea_states.logged(column) for column in ACCELERATIONS])


def raised_by_sensors(
    own: Floats, at: Callable[[Position], Floats], sea_states: SeaStates, *, skip: Position | None = None
) -> Floats:
    """A point's `own` accelerations, each raised by as much as a sensor shows above what `at` gives for its place.

    A sensor at `skip` is skipped, so that its reading can be set beside the calculation.
    """
    if sea_states.reports is None or np.isnan(measured := measured_ms2(sea_states)).all():
        return own
    places = np.column_stack([sea_states.logged(column) for column in SENSOR_PLACE])
    if skip:
        measured[np.linalg.norm(places - skip, axis=1) <= SAME_PLACE_M] = np.nan
    there = np.full_like(measured, np.nan)
    for x, y, z in np.unique(places[np.isfinite(places).all(axis=1)], axis=0).tolist():
        rows = (places == (x, y, z)).all(axis=1)
        there[rows] = at((x, y, z))[rows]
    raised = np.where(there > 0, own * np.fmax(measured / np.where(there > 0, there, 1), 1), own)
    alone = (there == 0) | (np.isnan(there) & (sea_states.logged("sensor_alone") == 1)[:, None])
    return np.where(alone, np.fmax(own, measured), raised)
