"""The report's regressions on sea state and speed, applied to one ship. Each is NaN outside its range.

They take the significant height in metres and the speed in knots. The report states few of its ranges: the heights
are the bands of the sea states that it names, and the speeds are read from its text.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Bools, Floats
from ..core.results import TONNE_KG
from ..core.units import FOOT_M
from ..settings.engineering import CheckSettings
from .declarations import HighSpeed, HullKind

FITTED_LENGTH_M: dict[HullKind, float] = {"deep-v": 100.2, "catamaran": 73.0, "trimaran": 121.3}
"""The multihulls' are not printed, and follow from the report's own results."""

SLAM_ONSETS: dict[HullKind, tuple[tuple[float, float], ...]] = {
    "deep-v": ((10, 4.2), (5, 6.0)),
    "trimaran": ((10, 5.0), (5, 7.0)),
}
"""From each speed, the height at which the report's own hull starts to slam."""

FASTEST_KN = 40
"""The highest speed to which the report applies its slam rate or its factor on bending."""

_NEAR_THE_PEAK_KN = 5


@dataclass(frozen=True)
class Fit:
    """The mean of the highest tenth of the vertical accelerations at the forward perpendicular, in m/s2."""

    formula: Callable[[Floats, Floats], Floats]
    heights_m: tuple[float, float]
    speeds_kn: tuple[float, float]
    peak_kn: Callable[[Floats], Floats] | None = None
    """Where the formula is a parabola in the speed, its top. Away from that it plunges below zero."""

    def speeds_at(self, hs_m: Floats) -> tuple[Floats, Floats]:
        slowest, fastest = (np.full(np.shape(hs_m), speed) for speed in self.speeds_kn)
        if self.peak_kn is None:
            return slowest, fastest
        peak = self.peak_kn(hs_m)
        return np.maximum(slowest, peak - _NEAR_THE_PEAK_KN), np.minimum(fastest, peak + _NEAR_THE_PEAK_KN)

    def covers(self, hs_m: Floats) -> Bools:
        return (self.heights_m[0] <= hs_m) & (hs_m <= self.heights_m[1])


def _deep_v(hs_m: Floats, speed_kn: Floats) -> Floats:
    return 0.568 + 0.17 * hs_m + (0.1444 + 0.026 * hs_m) * speed_kn


def _catamaran(hs_m: Floats, speed_kn: Floats) -> Floats:
    return 22 + hs_m - 0.13 * hs_m * (speed_kn - _catamaran_peak_kn(hs_m)) ** 2


def _catamaran_peak_kn(hs_m: Floats) -> Floats:
    return 30 - 2 * hs_m


def _trimaran(hs_m: Floats, speed_kn: Floats) -> Floats:
    return 4.665 - 0.146 * hs_m + (-0.478 + 0.1188 * hs_m) * speed_kn


FITS: dict[HullKind, tuple[Fit, ...]] = {
    "deep-v": (Fit(_deep_v, (2.5, 4), (5, 30)), Fit(_deep_v, (4, 6), (5, 20)), Fit(_deep_v, (6, 9), (5, 15))),
    "catamaran": (
        Fit(_catamaran, (2.5, 6), (15, 25), _catamaran_peak_kn),
        Fit(lambda hs_m, speed_kn: 2.09 * speed_kn, (6, 9), (5, 15)),
    ),
    # From the middle of sea state 4: a little lower, the first of these is negative.
    "trimaran": (
        Fit(lambda hs_m, speed_kn: -3.38 + 1.946 * hs_m, (1.88, 4), (5, 30)),
        Fit(_trimaran, (4, 6), (5, 20)),
        Fit(_trimaran, (6, 9), (5, 15)),
    ),
}
"""In order of height. A height on a boundary belongs to the lower sea state."""


def bow_acceleration_ms2(hull: HullKind, hs_m: Floats, speed_kn: Floats) -> Floats:
    """NaN outside the range of the fit."""
    found = np.full(np.shape(hs_m), np.nan)
    for fit in reversed(FITS[hull]):
        slowest, fastest = fit.speeds_at(hs_m)
        value = np.where((slowest <= speed_kn) & (speed_kn <= fastest), fit.formula(hs_m, speed_kn), np.nan)
        found = np.where(fit.covers(hs_m), value, found)
    return found


def fitted_range(hull: HullKind, hs_m: float) -> str:
    """The range that a height, or else a speed at that height, falls outside."""
    height, fits = np.array(hs_m), FITS[hull]
    for fit in fits:
        if fit.covers(height):
            slowest, fastest = fit.speeds_at(height)
            return f"at {hs_m:.3g} m the regression for a {hull} holds from {slowest:.3g} to {fastest:.3g} kn"
    return f"the regression for a {hull} holds in seas of {fits[0].heights_m[0]:g} to {fits[-1].heights_m[1]:g} m"


def encounters_per_h(hs_m: Floats, speed_kn: Floats, off_bow_deg: Floats) -> Floats:
    """Negative where the ship overtakes the waves."""
    hs_m = np.where(hs_m > 0, hs_m, np.nan)
    return 720 / np.sqrt(hs_m) + 46.8 * speed_kn / hs_m * np.cos(np.radians(off_bow_deg))


def slams_per_h(encounters: Floats, length_m: float) -> Floats:
    """Once slamming has set in."""
    return 30 * encounters / (length_m / FOOT_M)


_EVERY_HEADING_DEG = np.arange(0.25, 180, 0.5)


@dataclass(frozen=True)
class FastShip:
    given: HighSpeed
    length_m: float
    draft_m: float | None
    displacement_t: float | None
    service_speed_kn: float | None
    settings: CheckSettings

    def unfit(self, *hulls: HullKind, tolerance: float | None = None) -> str:
        """Why a regression for those hulls says nothing of this one; empty if it does."""
        hull = self.given.hull
        if hull not in hulls:
            return f"the report gives it for a {' or a '.join(hulls)}, not for a {hull}"
        fitted_m, share = FITTED_LENGTH_M[hull], self.settings.load_length_tolerance if tolerance is None else tolerance
        if abs(self.length_m / fitted_m - 1) > share:
            return (
                f"it holds within {share:.0%} of the report's {fitted_m:g} m {hull}, and she is {self.length_m:.4g} m"
            )
        return ""

    @property
    def unfit_for_acceleration(self) -> str:
        return self.unfit(*FITS, tolerance=self.settings.acceleration_length_tolerance)

    @property
    def unfit_for_slams(self) -> str:
        return self.unfit(*SLAM_ONSETS)

    def speed_in(self, hs_m: Floats) -> Floats:
        """Her service speed, or less where her limits say so."""
        speed_kn = np.full(np.shape(hs_m), self.service_speed_kn, dtype=float)
        for height_m, most_kn in self.given.speed_limits:
            speed_kn = np.where(hs_m > height_m, np.minimum(speed_kn, most_kn), speed_kn)
        return speed_kn

    def bow_acceleration_ms2(self, hs_m: Floats, speed_kn: Floats, off_bow_deg: Floats) -> Floats:
        """The value in head seas stands for the whole bow sector."""
        holds = (off_bow_deg <= self.settings.bow_sector_deg) & (not self.unfit_for_acceleration)
        return np.where(holds, bow_acceleration_ms2(self.given.hull, hs_m, speed_kn), np.nan)

    def onset_height_m(self, speed_kn: Floats) -> Floats:
        """In proportion to the length, and to 0.1 m as the report has it. Infinite where she is too slow to slam."""
        if self.unfit_for_slams:
            return np.full(np.shape(speed_kn), np.nan)
        scale, onsets = self.length_m / FITTED_LENGTH_M[self.given.hull], SLAM_ONSETS[self.given.hull]
        heights = np.select([speed_kn >= speed for speed, _ in onsets], [height for _, height in onsets], np.inf)
        return np.where(speed_kn <= FASTEST_KN, (heights * scale).round(1), np.nan)

    def slams_per_h(self, hs_m: Floats, speed_kn: Floats, off_bow_deg: Floats) -> Floats:
        """None below the onset, or outside the bow sector. Below the onset the heading need not be known."""
        onset_m = self.onset_height_m(speed_kn)
        rate = slams_per_h(encounters_per_h(hs_m, speed_kn, off_bow_deg), self.length_m)
        spared = (hs_m < onset_m) | (off_bow_deg > self.settings.bow_sector_deg)
        return np.where(np.isnan(onset_m + hs_m), np.nan, np.where(spared, 0, rate))

    def mean_slams_per_h(self, hs_m: Floats) -> Floats:
        """At her own speed, with the waves as likely from one direction as from another."""
        return self.slams_per_h(hs_m[:, None], self.speed_in(hs_m)[:, None], _EVERY_HEADING_DEG).mean(axis=1)

    def slam_pressure_pa(self, acceleration_ms2: Floats) -> Floats:
        """The mean over the area of impact, from the mean of the highest hundredth of the bow's accelerations."""
        given = self.given
        if self.unfit("deep-v") or not (
            self.displacement_t and given.waterline_beam_m and given.waterplane_coefficient
        ):
            return np.full(np.shape(acceleration_ms2), np.nan)
        waterplane_m2 = given.waterplane_coefficient * self.length_m * given.waterline_beam_m
        return acceleration_ms2 * self.displacement_t * TONNE_KG / (self.settings.slam_area_share * waterplane_m2)

    @property
    def lacking_for_pressure(self) -> list[str]:
        needs = {
            "condition.displacement_t": self.displacement_t,
            "high_speed.waterline_beam_m": self.given.waterline_beam_m,
            "high_speed.waterplane_coefficient": self.given.waterplane_coefficient,
        }
        return [key for key, value in needs.items() if value is None]
