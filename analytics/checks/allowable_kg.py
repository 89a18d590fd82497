"""KG against its allowable: as the file states it, and as the logged roll periods show it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...models.allowable_kg.checks import check_allowable_kg, check_roll_period, check_stated_roll_period
from ...models.allowable_kg.declarations import THIS_CONDITION
from ...models.allowable_kg.roll_period import RollInertia, RollPeriods
from ...models.core.results import Result
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.roll_oscillator import Oscillator
from ...models.seakeeping.roll_resonance import LoggedRolls, resonance
from ...models.seakeeping.spectra import Spectrum
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION
from ...models.settings import Settings
from ..motions.sea_states import Reports, logged_column, logged_systems
from .case import Case

_LARGEST_PER_DEVIATION = 4.5
"""The largest of a day's rolls is seldom more, so the deviation that is taken from it errs low."""


def results(case: Case) -> Iterator[Result]:
    loaded, condition = case.loaded, case.loaded.condition
    if not (limits := loaded.kg_limits):
        return
    stated = check_allowable_kg(limits, condition, loaded.ship)
    if case.for_assess:
        yield from stated
        if period_s := limits.given.logged_roll_period_s:
            yield from check_stated_roll_period(limits, period_s, condition, loaded.ship)
    elif case.passage:
        # At sea she is in one condition only, so its quantities need no item.
        yield from (replace(result, item="") for result in stated if result.item == THIS_CONDITION)
        reports, motions, settings = case.passage.sea_states.reports, loaded.motions, loaded.settings
        periods, inertia = None, RollInertia.of(condition, loaded.ship)
        if reports is not None:
            inertia = RollInertia.of(condition, loaded.ship, motions.roll_period_s if motions else None)
            periods = roll_periods_in(reports, motions, inertia.period_s(loaded.ship.gm_m), settings)
        logged = check_roll_period(limits, periods, inertia, condition, loaded.ship, settings.comparison.confidence)
        yield from (replace(result, item="") for result in logged)


def roll_periods_in(reports: Reports, motions: Motions | None, stated_s: float, settings: Settings) -> RollPeriods:
    """One voyage's logged roll periods, each tested for resonance. `stated_s` is her condition's natural period."""
    rolls = logged_rolls(reports, settings)
    ship = Oscillator.of(motions.rao_set if motions and np.isfinite(rolls.period_s).any() else None)
    return RollPeriods(rolls.period_s, resonance(rolls, ship, Spectrum.chosen(settings.motions)), stated_s)


def logged_rolls(reports: Reports, settings: Settings) -> LoggedRolls:
    """A roll that is too small to be timed has no period."""
    column = partial(logged_column, reports)
    mean_deg, significant_deg, largest_deg = column("roll_deg"), column("roll_significant_deg"), column("roll_max_deg")
    too_small = np.fmax(np.fmax(mean_deg, significant_deg), largest_deg) < settings.study.min_roll_deg
    period_s = np.where(too_small | (column("roll_period_s") <= 0), np.nan, column("roll_period_s"))
    deviation_deg = np.where(np.isnan(mean_deg), significant_deg / 2, mean_deg / MEAN_PER_DEVIATION)
    deviation_deg = np.where(np.isnan(deviation_deg), largest_deg / _LARGEST_PER_DEVIATION, deviation_deg)
    has_swell = np.fmax(column("swell_height_m"), column("swell2_height_m")) > 0
    return LoggedRolls(period_s, np.radians(deviation_deg), logged_systems(reports), has_swell, column("speed_kn"))
