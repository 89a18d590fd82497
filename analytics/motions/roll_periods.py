"""A log's roll periods, each tested for resonance. KG and GM from the roll both start here."""

import numpy as np
import pandas as pd

from ...models.allowable_kg.roll_period import RollPeriods
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.roll_resonance import LoggedRolls, Oscillator, resonance
from ...models.seakeeping.spectra import Spectrum
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION
from ...models.settings import Settings
from .seaway import logged_column, logged_systems

_LARGEST_PER_DEVIATION = 4.5
"""The largest of a day's rolls is seldom more, so the deviation that is taken from it errs low."""


def roll_periods_in(reports: pd.DataFrame, motions: Motions | None, stated_s: float, settings: Settings) -> RollPeriods:
    """`reports` are one voyage's, as `Situations` has them. `stated_s` is the natural period of her condition."""
    mean_deg, significant_deg, largest_deg, period_s, swell_m, swell2_m, speed_kn = (
        logged_column(reports, name)
        for name in (
            *("roll_deg", "roll_significant_deg", "roll_max_deg", "roll_period_s"),
            *("swell_height_m", "swell2_height_m", "speed_kn"),
        )
    )
    too_small = np.fmax(np.fmax(mean_deg, significant_deg), largest_deg) < settings.study.min_roll_deg
    period_s = np.where(too_small | (period_s <= 0), np.nan, period_s)
    deviation_deg = np.where(np.isnan(mean_deg), significant_deg / 2, mean_deg / MEAN_PER_DEVIATION)
    deviation_deg = np.where(np.isnan(deviation_deg), largest_deg / _LARGEST_PER_DEVIATION, deviation_deg)
    has_swell = np.fmax(swell_m, swell2_m) > 0
    rolls = LoggedRolls(period_s, np.radians(deviation_deg), logged_systems(reports), has_swell, speed_kn)
    ship = Oscillator.of(motions.rao_set if motions and np.isfinite(period_s).any() else None)
    return RollPeriods(period_s, resonance(rolls, ship, Spectrum.chosen(settings.motions)), stated_s)
