"""A girder at sea: its loads as linear responses, and what their amplitudes come to with the still-water loads."""

import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ..core.arrays import Complexes, Floats, Ints
from ..core.digests import NO_CACHE, ArrayCache
from ..core.errors import InputError
from ..seakeeping.rao_set import Transfer
from ..seakeeping.strips.raos import StripRaos
from ..settings.engineering import MotionSettings
from .balance import Balance
from .declarations import Wave
from .girder import Girder
from .wave_loads import WaveLoads, girder_raos, interpolation

_STATIONS = 21
_HEIGHT_STEP_M = 1.0


@dataclass(frozen=True)
class GirderAtSea:
    """In its sailing case. Its channels are the moment at each station, the shear force there, and each measure."""

    girder: Girder
    settings: MotionSettings
    cache: ArrayCache = NO_CACHE
    _quasi_static: dict[float, tuple[float, float]] = field(default_factory=dict, init=False, repr=False, compare=False)
    symmetric = True
    feels_roll = False

    @property
    def still(self) -> Balance:
        return self.girder.balanced(self.girder.sailing)

    @cached_property
    def raos(self) -> StripRaos:
        girder, still = self.girder, self.still
        try:
            hull = girder.hull or girder.bonjean.equivalent_hull(girder.lpp_m, still.draft_m, still.trim_m)
            return girder_raos(hull, still.weights, self.settings, self.cache)
        except InputError as error:
            raise InputError(
                f'girder: the weights of "{girder.sailing}" make no ship for strip theory. From them, {error}'
            ) from None

    @cached_property
    def stations_m(self) -> Floats:
        """Between the ends, where there is no load."""
        stations = np.linspace(0, self.girder.lpp_m, _STATIONS)
        return stations[(stations > self.girder.x_m[0] + 1e-6) & (stations < self.girder.x_m[-1] - 1e-6)]

    @property
    def count(self) -> int:
        return 2 * len(self.stations_m) + len(self.girder.measures)

    @property
    def midship(self) -> int:
        """The channel of the moment amidships."""
        return int(np.abs(self.stations_m - self.girder.lpp_m / 2).argmin())

    def loads(self) -> WaveLoads:
        """At the ends, the stations and half way between them."""
        return WaveLoads(self.raos.equations, self.still.weights, self._cuts_m)

    def __call__(self, transfer: Transfer) -> Complexes:
        shear, moment = _loads_of(self)(transfer)
        half = np.concatenate([moment[..., 2:-2:2], shear[..., 2:-2:2], moment @ self._influence], axis=-1)
        return np.concatenate([half, half[-2:0:-1]])

    def along(self, amplitudes: Floats) -> tuple[Floats, Floats]:
        """From the channels' amplitudes, by sea state: those of moment and of shear force all along the girder."""
        count, spread = len(self.stations_m), interpolation(self._cuts_m[::2], self.girder.x_m)[1:-1]
        return amplitudes[:, :count] @ spread, amplitudes[:, count : 2 * count] @ spread

    def used(self, amplitudes: Floats) -> dict[str, Floats]:
        """The shares of the total allowables, by sea state and along the girder."""
        limits, (moment_nm, shear_n) = self.girder.limits("total"), self.along(amplitudes)
        return {
            "bending_utilisation": limits.bending_used(self.still.moment_nm, moment_nm),
            "shear_utilisation": limits.shear_used(self.still.shear_n, shear_n),
        }

    def channel_at(self, utilisation: str, places: Ints) -> Ints:
        """The channel behind one of `used`, at the station nearest to each of those places along the girder."""
        stations = np.abs(self.girder.x_m[places, None] - self.stations_m).argmin(axis=1)
        return stations + len(self.stations_m) if utilisation == "shear_utilisation" else stations

    def misalignments(self, amplitudes: Floats) -> Floats:
        """By sea state and measure: what the loading has changed since the alignment, and the waves add to it."""
        girder = self.girder
        change = girder.since_alignment(girder.sailing)
        return np.abs([measure.of(change) for measure in girder.measures]) + amplitudes[:, 2 * len(self.stations_m) :]

    def quasi_static_nm(self, height_m: float) -> tuple[float, float]:
        """What a crest and a trough of the ship's length add amidships; NaN where she finds no balance on them."""
        if height_m not in self._quasi_static:
            waves = (Wave(at="crest", height_m=height_m), Wave(at="trough", height_m=height_m))
            try:
                moments = [self.girder.on_wave(self.still.weights, wave).moment_nm for wave in waves]
                hogging, sagging = (self.girder.amidships(moment - self.still.moment_nm) for moment in moments)
            except InputError:
                hogging = sagging = math.nan
            self._quasi_static[height_m] = hogging, sagging
        return self._quasi_static[height_m]

    def larger_quasi_static_nm(self, heights_m: Floats) -> Floats:
        """For many heights, interpolated between whole metres."""
        steps = heights_m[np.isfinite(heights_m)] / _HEIGHT_STEP_M
        nodes = np.unique(np.r_[0, np.floor(steps), np.ceil(steps)]) * _HEIGHT_STEP_M
        larger = [np.abs(self.quasi_static_nm(height)).max() for height in nodes.tolist()]
        return np.interp(heights_m, nodes, larger) + 0 * heights_m

    @cached_property
    def _cuts_m(self) -> Floats:
        knots = np.r_[self.girder.x_m[0], self.stations_m, self.girder.x_m[-1]]
        return np.interp(np.arange(2 * len(knots) - 1) / 2, np.arange(len(knots)), knots)

    @cached_property
    def _influence(self) -> Floats:
        """By cut and measure, for a unit moment at that cut."""
        shapes = map(self.girder.bent_by, interpolation(self._cuts_m, self.girder.x_m))
        return np.array([[measure.of(shape) for measure in self.girder.measures] for shape in shapes])


# Each holds some 20 MB, and a night may see many voyages.
_loads_of = lru_cache(maxsize=2)(GirderAtSea.loads)
