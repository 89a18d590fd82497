"""One loaded ship's response to regular waves, as plain arrays, from any source. The signs are `rao_table`'s."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.digests import NO_CACHE, ArrayCache
from ..core.units import GRAVITY_MS2, KNOT_MS
from ..ship.cargo import Point
from .spectra import Spectrum

if TYPE_CHECKING:
    import xarray as xr

RaoTable: TypeAlias = "xr.Dataset"
"""RAOs in the form that `rao_table` gives them. xarray is imported only once there is one."""

SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)

LEAST_ENCOUNTER_RAD_S = 0.08
"""Below this the ship keeps pace with the waves. Strip theory holds the encounter frequency this far from zero."""

SAME_SPEED_KN = 0.5
"""RAOs for a speed this close to the ship's are hers."""

MOST_ENERGY_BELOW, MOST_ENERGY_ABOVE = 0.01, 0.1
"""The shares of a sea's energy that may lie where nothing is known. Below, there may be a resonance of roll."""

ROLL_PERIOD_TOLERANCE = 0.03
"""A stated roll period that differs from that of the RAOs by more than this share gets a warning."""


def encounter_frequency(omega_rad_s: Floats, heading_deg: Floats, speed_kn: Floats | float) -> Floats:
    """In deep water. It is negative where the ship overtakes the waves. The arguments broadcast."""
    return omega_rad_s - omega_rad_s**2 / GRAVITY_MS2 * speed_kn * KNOT_MS * np.cos(np.radians(heading_deg))


@dataclass(frozen=True, eq=False)
class Transfer:
    """The motions at one speed."""

    speed_kn: float
    encounter_rad_s: Floats
    """By heading and wave frequency."""
    motions: Complexes
    """By heading, wave frequency and mode; NaN for a mode that is not known."""
    yielding: Complexes | None = None
    """Likewise, the motions that the moment of a critical roll damper gives at a roll of one radian."""

    def damped(self, fraction: float) -> "Transfer":
        """With that fraction of critical roll damping added. It is exact: a change of rank one to the equations."""
        if fraction == 0 or self.yielding is None:
            return self
        relief = fraction * self.yielding / (1 + fraction * self.yielding[..., ROLL, None])
        return replace(self, motions=self.motions - relief * self.motions[..., ROLL, None], yielding=None)


@dataclass(frozen=True)
class RollResonance:
    """The natural period of roll, and its damping as fractions of critical."""

    period_s: float
    damping: float
    """All that is linear, at rest, the waves' share included."""
    uncertain_damping: float
    """The part of that which is an estimate."""
    quadratic_s: float = 0
    """The further fraction for each rad/s of roll rate, at rest."""
    eddy_s: float = 0
    """The part of that which is the bare hull's eddies. They fade with speed."""
    eddy_halved_kn: float = math.inf
    per_knot: float = 0
    """The linear damping that each knot adds, which is an estimate too."""
    transom_per_knot: float = 0
    """What each knot adds in strip theory itself, by the flow off a transom."""
    least: float = 0
    """What the whole is raised to, where a small roll would leave it less."""

    @property
    def is_linear(self) -> bool:
        return self.quadratic_s == 0 and self.least <= self.damping

    def uncertain_at(self, speed_kn: float) -> float:
        return self.uncertain_damping + self.per_knot * speed_kn

    def linear_at(self, speed_kn: Floats | float) -> Floats | float:
        return self.damping + (self.per_knot + self.transom_per_knot) * speed_kn

    def added_in_a_sea(self, rate_deviation_rad_s: Floats | float, speed_kn: Floats | float) -> Floats:
        """The linear damping that takes as much energy from an irregular roll as the quadratic does."""
        return self._added(math.sqrt(8 / math.pi) * rate_deviation_rad_s, speed_kn)

    def added_at(self, amplitude_rad: float, speed_kn: float) -> float:
        """Likewise, from a steady roll of that amplitude at the natural period."""
        return float(self._added(8 / (3 * math.pi) * amplitude_rad * math.tau / self.period_s, speed_kn))

    def _added(self, rate_rad_s: Floats | float, speed_kn: Floats | float) -> Floats:
        faded_s = self.eddy_s * (1 - 1 / (1 + (speed_kn / self.eddy_halved_kn) ** 2))
        return np.maximum((self.quadratic_s - faded_s) * np.asarray(rate_rad_s), self.least - self.linear_at(speed_kn))


class RaoSet(ABC):
    """Sets are compared by identity: voyages that share one also share what is derived from it."""

    omega_rad_s: Floats
    headings_deg: Floats
    """Rising, from 0 to under 360."""
    any_speed: bool
    """Whether responses are interpolated between `speeds_kn`. Otherwise the worse of two neighbours is taken."""
    modes: frozenset[int]
    symmetric: bool
    open_below_rad_s: float | None = None
    open_above_rad_s: float | None = None
    """With the last, the frequencies beyond which nothing is known of the motions, if there are any."""
    water_depth_m: float | None = None
    """None for deep water."""
    cache: ArrayCache = NO_CACHE
    fingerprint: str = ""
    """Of all that the set depends on, for what is derived from it and cached."""

    @cached_property
    @abstractmethod
    def speeds_kn(self) -> Floats: ...

    @abstractmethod
    def at(self, speed_kn: float) -> Transfer: ...

    @cached_property
    @abstractmethod
    def resonance(self) -> RollResonance | None:
        """None where it cannot be told."""

    @abstractmethod
    def table(self, speeds_kn: Sequence[float] | None = None) -> RaoTable:
        """As `rao_table` defines it, at those speeds or at the nearest that the set has."""

    def remarks(self) -> tuple[str, ...]:
        """Warnings that are known only once the set is solved."""
        return ()

    def speeds_around(self, speed_kn: Floats) -> list[Floats]:
        """The speeds to try: those on either side where the set lacks one, and else that of `speed_used` alone."""
        nearest = self.speed_used(speed_kn)
        lacking = np.abs(nearest - speed_kn) > SAME_SPEED_KN
        if len(self.speeds_kn) == 1 or not lacking.any():
            return [nearest]
        above = self.speeds_kn.searchsorted(speed_kn)
        return [np.where(lacking, self.speeds_kn.take(side, mode="clip"), nearest) for side in (above - 1, above)]

    def known_periods_s(self, spectrum: Spectrum) -> tuple[float, float]:
        """The shortest and the longest mean period of a sea whose response the RAOs can give."""
        below, above = self.open_below_rad_s, self.open_above_rad_s
        return (
            spectrum.period_with_share_below(1 - MOST_ENERGY_ABOVE, above) if above else 0,
            spectrum.period_with_share_below(MOST_ENERGY_BELOW, below) if below else math.inf,
        )

    def speed_used(self, speed_kn: Floats) -> Floats:
        """NaN stays NaN, unless there is only one speed to take."""
        if self.any_speed:
            return np.where(speed_kn <= self.speeds_kn[-1], speed_kn, np.nan)
        if len(self.speeds_kn) == 1:
            return np.full(np.shape(speed_kn), self.speeds_kn[0])
        nearest = np.searchsorted((self.speeds_kn[1:] + self.speeds_kn[:-1]) / 2, speed_kn)
        return np.where(np.isnan(speed_kn), np.nan, self.speeds_kn[nearest])


if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True, eq=False)
class Motions:
    """How one ship moves in one loading condition."""

    rao_set: RaoSet
    reference: Point | None = None
    """The point whose translations the RAOs hold, if it is known."""
    reference_warnings: tuple[str, ...] = ()
    """What is missing to place it. Only accelerations depend on that."""
    waterline_middle: Point | None = None
    stated_roll_period_s: float | None = None
    warnings: tuple[str, ...] = ()
    damping_source: str = "the RAOs' own"
    """Where the viscous roll damping comes from."""
    why_no_heave: str | None = None
    """Set where the RAOs' heave is not known to be that of the centre of gravity."""
    wave_point: Point | None = None
    """Where the wave is taken that the phases are against, if not at the reference point."""

    def raos(self, speeds_kn: Sequence[float] | None = None) -> RaoTable:
        """Imported RAOs come at their own speeds, or the nearest to those asked for."""
        return self.rao_set.table(speeds_kn)

    @property
    def roll_period_s(self) -> float | None:
        """The natural period that the RAOs show, or else the stated one."""
        return resonance.period_s if (resonance := self.rao_set.resonance) else self.stated_roll_period_s

    def arm_to(self, point: Point) -> tuple[float, float, float] | None:
        """From the reference point: forward, to port and up."""
        return point.seen_from(self.reference) if self.reference else None

    def mirrored(self, arm_m: tuple[float, float, float]) -> tuple[float, float, float]:
        """The arm mirrored about midships. If the ship is symmetric, bow seas there equal stern seas here."""
        to_middle_m = self.arm_to(self.waterline_middle) if self.waterline_middle else None
        return 2 * (to_middle_m[0] if to_middle_m else 0) - arm_m[0], arm_m[1], arm_m[2]
