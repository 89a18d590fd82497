"""One fast ship in many sea states. Each response is NaN outside the ground of its regression."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.result_units import TONNE_KG
from ..settings.checks import CheckSettings
from .declarations import HighSpeed, HullKind
from .regressions import (
    FASTEST_KN,
    FITS,
    FITTED_LENGTH_M,
    SLAM_ONSETS,
    bow_acceleration_ms2,
    encounters_per_h,
    slams_per_h,
)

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
