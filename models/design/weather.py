"""Seeded weather that has the climate's statistics and storms that last: whole series, or step by step for many ships.

A standard-normal series with a memory (AR(1)) says how unusual each moment is, and the climate of that moment's
area and month turns this into a height or a wind. Time runs along the first axis.

A ship's place is the index of her stretch: -1 before she sails, and the number of stretches once she has arrived.
"""

from typing import Protocol

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from ..climate.climate import Climate, by_area_and_month
from ..core.arrays import Bools, Floats, Ints
from ..navigation.clock import month_of
from ..settings.design import DesignSettings
from .hindcast import Heights, Seasons
from .routes import Stretches


def correlation(gap_h: float | Floats, persistence_h: float) -> Floats:
    """The correlation of two moments, exp(-gap / persistence). With no persistence they are independent."""
    gap = np.asarray(gap_h, dtype=float)
    return np.exp(-gap / persistence_h) if persistence_h > 0 else np.zeros_like(gap)


def persistent_normals(rng: np.random.Generator, hours: Floats, persistence_h: float, *series: int) -> Floats:
    """Standard-normal values at rising times, evenly spaced or not, of shape (len(hours), *series)."""
    normals = rng.standard_normal((len(hours), *series))
    if persistence_h > 0:
        kept = correlation(np.diff(hours), persistence_h)
        for step, (old, new) in enumerate(zip(kept.tolist(), np.sqrt(1 - kept**2).tolist(), strict=True), start=1):
            normals[step] = old * normals[step - 1] + new * normals[step]
    return normals


def wave_heights_m(climate: Climate, area: Ints, month: Ints, normals: Floats) -> Floats:
    """The significant height as unusual as each normal value. NaN where a step's area has no climate."""
    heights = np.full(normals.shape, np.nan)
    for key, steps in by_area_and_month(area, month):
        chances = scipy.special.ndtr(-normals[steps])
        heights[steps] = climate.waves[key].height_m(chances.ravel()).reshape(chances.shape)
    # A Gumbel fit reaches below zero in its calmest states.
    return np.maximum(heights, 0)


def wind_speeds_ms(climate: Climate, area: Ints, month: Ints, normals: Floats) -> Floats:
    """The 10-minute wind as unusual as each normal value. NaN where a step's area has no climate."""
    speeds = np.full(normals.shape, np.nan)
    for key, steps in by_area_and_month(area, month):
        scale_ms, shape = climate.wind[key].weibull
        speeds[steps] = scale_ms * (-scipy.special.log_ndtr(-normals[steps])) ** (1 / shape)
    return speeds


_WIDEST_NORMAL = 6.5
_CLASSES = 4096
"""Heights are looked up in this many classes of the normal value, which is exact to about 5 mm."""


class Seas(Protocol):
    ships: int

    def forecast_m(self, place: Ints) -> Heights:
        """The highest sea that each ship would meet within the forecast's reach, if she sailed on now."""
        ...

    def meet(self, place: Ints, moved: Bools) -> Heights:
        """The sea of this step, for ships that have just entered their stretch or stay in it. Time then moves on."""
        ...


def reach(settings: DesignSettings) -> int:
    """How many sea states the master sees, the coming one among them."""
    return max(1, round(settings.forecast_h / settings.sea_state_h)) if settings.limit_m else 1


class ClimateSeas:
    """Persistent weather with the climate's statistics, drawn step by step.

    Each ship has a series for the track ahead of her. While she stays in one stretch that series runs on without
    her, and her own weather branches off from the last that she met: waiting is no shelter.
    """

    def __init__(
        self, stretches: Stretches, climate: Climate, settings: DesignSettings, rng: np.random.Generator, ships: int
    ) -> None:
        self.ships, self._stretches, self._climate, self._settings, self._rng = ships, stretches, climate, settings, rng
        self._kept = float(correlation(stretches.step_h, settings.persistence_h))
        self._ahead = np.empty((reach(settings), ships), dtype=np.float32)
        self._ahead[0] = rng.standard_normal(ships, dtype=np.float32)
        for step in range(1, len(self._ahead)):
            self._ahead[step] = self._following(self._ahead[step - 1])
        self._last = self._ahead[0].copy()
        self._rows = stretches.rows(beyond=len(self._ahead) + 2)
        self._step, self._month = 0, 0
        self._turn_calendar()

    def forecast_m(self, place: Ints) -> Heights:
        return self._heights_m(self._roughest_ahead[place + 1], self._ahead.max(axis=0))

    def meet(self, place: Ints, moved: Bools) -> Heights:
        slot = self._step % len(self._ahead)
        normals, staying = self._ahead[slot].copy(), np.flatnonzero(~moved & (place < len(self._stretches)))
        normals[staying] = self._following(self._last[staying])
        heights_m = self._heights_m(self._rows[place], normals)
        self._ahead[slot], self._last = self._following(self._ahead[slot - 1]), normals
        self._step += 1
        self._turn_calendar()
        return heights_m

    def _following(self, normals: Heights) -> Heights:
        fresh = self._rng.standard_normal(len(normals), dtype=np.float32)
        fresh *= (1 - self._kept**2) ** 0.5
        fresh += self._kept * normals
        return fresh

    def _heights_m(self, rows: Ints, normals: Heights) -> Heights:
        classes = ((normals + _WIDEST_NORMAL) * (_CLASSES / 2 / _WIDEST_NORMAL)).clip(0, _CLASSES - 1)
        return self._table_m.take(rows * _CLASSES + classes.astype(np.int64))

    def _turn_calendar(self) -> None:
        month = int(month_of(self._stretches.departure_h + (self._step + 0.5) * self._stretches.step_h))
        if month == self._month:
            return
        self._month = month
        chances = scipy.special.ndtr(_WIDEST_NORMAL * (1 - (2 * np.arange(_CLASSES) + 1) / _CLASSES))
        heights_m = [self._climate.waves[area, month].height_m(chances) for area in self._stretches.areas[1:]]
        self._table_m = np.array([np.zeros(_CLASSES), *heights_m], dtype=np.float32)
        # A forecast across an area's edge is read in the climate that passes the master's limit most often.
        roughness = (self._table_m > (self._settings.limit_m or 0)).sum(axis=1)
        within = sliding_window_view(self._rows, len(self._ahead))
        self._roughest_ahead = within[np.arange(len(within)), roughness[within].argmax(axis=1)]


class HindcastSeas:
    """Each ship leaves in her own year and at her own time. Where the hindcast is blank, she meets `elsewhere`."""

    def __init__(self, seasons: Seasons, year: Ints, start: Ints, elsewhere: Seas, settings: DesignSettings) -> None:
        self.ships, self._year, self._step, self._elsewhere = len(year), year, start.copy(), elsewhere
        self._met_m = np.pad(seasons.heights_m, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        self._ahead_m, self._blank_ahead = self._met_m.copy(), np.isnan(self._met_m)
        for lead in range(1, min(reach(settings), seasons.heights_m.shape[2])):
            later = self._met_m[:, lead:, lead:]
            self._ahead_m[:, :-lead, :-lead] = np.fmax(self._ahead_m[:, :-lead, :-lead], later)
            self._blank_ahead[:, :-lead, :-lead] |= np.isnan(later)

    def forecast_m(self, place: Ints) -> Heights:
        index = self._year, self._step, place + 1
        drawn_m = np.where(self._blank_ahead[index], self._elsewhere.forecast_m(place), np.float32(0))
        return np.fmax(self._ahead_m[index], drawn_m)

    def meet(self, place: Ints, moved: Bools) -> Heights:
        heights_m = self._met_m[self._year, self._step, place]
        self._step = np.minimum(self._step + 1, self._met_m.shape[1] - 1)
        return np.where(np.isnan(heights_m), self._elsewhere.meet(place, moved), heights_m)
