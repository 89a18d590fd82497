"""The fatigue damage that a sensor's samples show, by rainflow."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats
from ...models.core.units import GRAVITY_MS2
from ...models.fatigue.damage import rainflow_cycles
from ...models.fatigue.declarations import FATIGUE_DAMAGE, FatigueDetail
from ...models.logs.series import AccelerationSeries
from ...models.ship.cargo import SAME_PLACE_M
from ...models.voyage.voyage import Voyage

_FINEST_STEP_S = 0.125
"""Samples miss the peaks between them: one a second would leave the damage of a 6 s swing a fifth too low."""


class Count(NamedTuple):
    """What one record adds to a summed quantity."""

    quantity: str
    item: str
    axes: str
    """Those that it rests on, such as "yz"."""
    placed: bool
    duration_s: float
    amount: float
    least: float
    most: float
    """With the last, over the ways in which the sensor's axes may point."""
    if_in_g: float
    """The most, if the axes with no stated unit are in g. NaN if there are none."""


NO_COUNTS = pd.DataFrame(columns=["voyage", "report_id", *Count._fields], dtype=object)


class CycleCounter:
    """Counts one log for a voyage's details at its sensor's point. With no stated place, that is the cargo's centre."""

    def __init__(self, voyage: Voyage, path: str, part: str | None) -> None:
        name, points = voyage.sensor_of(path, part), voyage.points
        here = points.get(name or "cog")
        self._placed, self._signs = name is not None, voyage.sensors[name].signs if name else None
        self.details = [
            detail
            for detail in voyage.fatigue
            if here and math.dist(points[detail.point].position_m, here.position_m) <= SAME_PLACE_M
        ]

    def counts(self, series: AccelerationSeries) -> Iterator[Count]:
        """One for each detail whose axes the record has."""
        fine = {axis: _between_samples(values.astype(float), series.step_s) for axis, values in series.ms2.items()}
        for detail in self.details:
            signed = zip("xyz", detail.factors, self._signs or (1, 1, 1), strict=True)
            factors = {axis: factor * sign for axis, factor, sign in signed if factor}
            if not factors.keys() <= fine.keys():
                continue
            stresses = np.array([factor * fine[axis] for axis, factor in factors.items()])
            damages, if_in_g = self._damages(detail, stresses), math.nan
            if in_doubt := series.may_be_in_g.intersection(factors):
                scales = [[GRAVITY_MS2 if axis in in_doubt else 1] for axis in factors]
                if_in_g = max(self._damages(detail, stresses * scales))
            about = FATIGUE_DAMAGE, detail.name, "".join(factors), self._placed, series.duration_s
            yield Count(*about, damages[0], min(damages), max(damages), if_in_g)

    def _damages(self, detail: FatigueDetail, stresses_mpa: Floats) -> list[float]:
        """With the axes as they are, and then reversed in each other way, unless their directions are stated."""
        ways = product((1,) if self._signs else (1, -1), repeat=len(stresses_mpa) - 1)
        return [detail.sn_curve.damage_of_cycles(*rainflow_cycles(np.r_[1, way] @ stresses_mpa)) for way in ways]


def _between_samples(values: Floats, step_s: float) -> Floats:
    """The one curve through the samples that is no faster than they show. It is mirrored, so that its ends meet."""
    times = math.ceil(step_s / _FINEST_STEP_S - 1e-6)
    both_ways = np.r_[values, values[-2:0:-1]]
    return times * np.fft.irfft(np.fft.rfft(both_ways), times * len(both_ways))[: (len(values) - 1) * times + 1]
