"""The highest sea in which every check of a voyage holds, by heading, period and speed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from ..models.core.arrays import Bools, Floats, Ints
from ..models.core.errors import InputError
from ..models.core.plausible import HIGHEST_HS_M, highest_unbroken_m
from ..models.high_speed.regressions import FastShip
from ..models.seakeeping.sea_search import EVERY_HEADING
from ..models.settings import Settings
from ..models.voyage.limits import BY_HEADING
from ..models.voyage.quantities import QUANTITIES
from .checks.high_speed import fast_ship
from .checks.stated_limits import in_force
from .motions.passage import Key, Passage
from .motions.sea_states import SeaStates
from .responses import responses
from .transport import Transport
from .voyage_case import VoyageCase

PERIODS_S = tuple(map(float, range(4, 19)))
"""Mean periods."""

_RUNGS_M = np.arange(0, HIGHEST_HS_M + 0.1, 0.5)
_RUNGS_AT_ONCE = 3
_HALVINGS = 12
"""They narrow a rung to 0.12 mm. The pull of a tie-down can change by half a per cent in a millimetre."""
_LEAST_M = 0.001
_ANOTHER_SPEED_KN = 1


@dataclass(frozen=True, eq=False)
class LimitingSeas:
    table: pd.DataFrame
    """By `heading_deg`, `period_s` and `speed_kn`: `hs_m`, and the quantity that it is `governed_by`, with its `item`.
    `spreading` says whether it governs in a short-crested sea.

    Nothing governs where every check holds up to the highest sea of that period. The height is NaN where the check
    that governs cannot be made.
    """
    checks: list[Key]
    """All that were made."""
    design_hs_m: float
    wind_10min_kn: float
    wind_1min_kn: float
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class _Margins:
    """By check and sea state, how far beyond its limit each is, as a share of that. NaN is unknown."""

    checks: list[Key]
    beyond: Floats
    no_limit: list[Key]

    def of(self, checks: list[Key]) -> Floats:
        return self.beyond[[self.checks.index(key) for key in checks]]


Margins = Callable[[Ints, Floats], _Margins]
"""Gives those of some rows of the table, each at a height."""


def limiting_seas(case: VoyageCase) -> LimitingSeas:
    """In the design wind and the worst of her loading conditions, by her own RAOs and not by stated responses.

    Each height holds in the design's sea and in a short-crested one. A long-crested sea from ahead makes no roll, which
    is harmless only in a design, since that takes the worst heading.
    """
    transport, settings = case.transport, case.settings
    mean_kn, gust_kn = _wind_kn(case)
    fast = fast_ship(case.at_design_condition.loaded)
    cells = pd.DataFrame(
        product(EVERY_HEADING, PERIODS_S, _speeds_kn(transport, settings, fast)),
        columns=["heading_deg", "period_s", "speed_kn"],
    )
    heading_deg, period_s, speed_kn = cells.to_numpy().T

    def margins(rows: Ints, hs_m: Floats, *, spreading: bool = settings.motions.spreading) -> _Margins:
        ones, periods_s = np.ones(len(rows)), period_s[rows, None]
        seas = SeaStates.of_climate(np.fmax(hs_m, _LEAST_M), periods_s, mean_kn * ones, settings.design)
        course = {"heading_deg": heading_deg[rows], "speed_kn": speed_kn[rows]}
        own = settings.model_copy(update={"motions": settings.motions.model_copy(update={"spreading": spreading})})
        return _margins(transport, replace(seas, kind="calculated", wind_1min_kn=gust_kn * ones, **course), own)

    every, ladder_m = np.arange(len(cells)), _ladder_m(period_s, speed_kn, fast)
    on_ladder = _climbed(every, ladder_m, margins)
    checks, unmade = _checks_to_keep(on_ladder, transport)
    hs_m, just_above = _highest_holding(every, ladder_m, on_ladder, checks, margins)

    spreading, unspread = np.full(len(cells), settings.motions.spreading), np.zeros(len(cells), dtype=bool)
    if not settings.motions.spreading:
        short_crested = partial(margins, spreading=True)
        at_limit = short_crested(every, hs_m).of(checks)
        if np.isnan(at_limit).any():
            unspread = (hs_m > 0) & (np.isnan(at_limit) & ~np.isnan(margins(every, hs_m).of(checks))).any(axis=0)
        spreading = (hs_m > 0) & (at_limit > 0).any(axis=0) & ~unspread
        if len(rows := np.flatnonzero(spreading)):
            lower_m = np.fmin(ladder_m[rows], hs_m[rows, None])
            climbed = _climbed(rows, lower_m, short_crested)
            hs_m[rows], just_above[:, rows] = _highest_holding(rows, lower_m, climbed, checks, short_crested)

    # A check that is known to fail governs before one that is unknown. Of two that are one in effect, the first.
    ranked = np.where(np.isnan(just_above), 1e-300, just_above)
    governing = np.isclose(ranked, ranked.max(axis=0), rtol=1e-6, atol=0).argmax(axis=0)
    margin = just_above[governing, cells.index]
    names, items = (pd.Series(np.take(each, governing)).mask(margin <= 0) for each in zip(*checks, strict=True))
    # The round figure of a stated height is not lost to the halving.
    stated_m = transport.voyage.limits.in_force(BY_HEADING, heading_deg=heading_deg).strictest
    hs_m = np.where(names == BY_HEADING, stated_m.round(9), np.floor(1e4 * hs_m) / 1e4)
    hs_m = np.where(np.isnan(margin) & (hs_m == 0), np.nan, hs_m)
    found = pd.DataFrame({"hs_m": hs_m, "governed_by": names, "spreading": spreading, "item": items})
    source = np.where(unspread, _lowest_around(hs_m), every)
    table = cells.join(found.iloc[source].reset_index(drop=True))
    warnings = [
        *_what_is_unknown(table, np.isnan(margin[source]), source != every),
        *_what_is_left_out(on_ladder.no_limit, unmade, checks, case),
    ]
    design = case.at_design_condition.passage
    assert design is not None
    return LimitingSeas(table, checks, float(design.sea_states.hs_m[0]), mean_kn, gust_kn, warnings)


def _ladder_m(period_s: Floats, speed_kn: Floats, fast: FastShip | None) -> Floats:
    """For each row, the heights to try until its sea breaks. A fast ship slams most often in the sea that starts it."""
    rungs_m = np.tile(_RUNGS_M, (len(period_s), 1))
    if fast:
        rungs_m = np.sort(np.column_stack([rungs_m, fast.onset_height_m(speed_kn)]))
    return np.fmin(rungs_m, np.fmin(highest_unbroken_m(period_s), HIGHEST_HS_M)[:, None])


def _lowest_around(hs_m: Floats) -> Ints:
    """For each row, that with the lowest known height among the headings over which its sea would spread."""
    headings_deg, by_heading = np.array(EVERY_HEADING), hs_m.reshape(len(EVERY_HEADING), -1)
    apart_deg = np.abs(headings_deg[:, None] - headings_deg)[..., None]
    # Of equal heights, the nearest heading's.
    lowest = np.where((apart_deg < 90) & ~np.isnan(by_heading), by_heading + 1e-9 * apart_deg, np.inf).argmin(axis=1)
    return (lowest * by_heading.shape[1] + np.arange(by_heading.shape[1])).ravel()


def _climbed(of_table: Ints, ladder_m: Floats, margins: Margins) -> _Margins:
    """By check, row and rung. A row is left once a check fails or its sea breaks, and then keeps its last margins."""
    rows, found = np.arange(len(ladder_m)), None
    for first in range(0, ladder_m.shape[1], _RUNGS_AT_ONCE):
        heights_m = ladder_m[rows, first : first + _RUNGS_AT_ONCE]
        own = margins(np.repeat(of_table[rows], heights_m.shape[1]), heights_m.ravel())
        found = found or replace(own, beyond=np.empty((len(own.checks), *ladder_m.shape)))
        beyond = own.of(found.checks).reshape(len(found.checks), *heights_m.shape)
        found.beyond[:, rows, first:] = beyond[..., -1:]
        found.beyond[:, rows, first : first + _RUNGS_AT_ONCE] = beyond
        rows = rows[~(beyond > 0).any(axis=(0, 2)) & (heights_m[:, -1] < ladder_m[rows, -1])]
        if len(rows) == 0:
            break
    assert found is not None
    return found


def _highest_holding(
    of_table: Ints, ladder_m: Floats, on_ladder: _Margins, checks: list[Key], margins: Margins
) -> tuple[Floats, Floats]:
    """For each row of a ladder of heights, that up to which every check holds; and the checks' margins just above it.

    The ladder comes before the halving, since a check that fails in one sea may hold again in a higher one. A check
    that is unknown below a sea in which it holds, as a regression may be, is taken to hold there too.
    """
    beyond = on_ladder.of(checks)
    holds_higher = np.logical_or.accumulate(beyond[..., ::-1] <= 0, axis=-1)[..., ::-1]
    beyond = np.where(np.isnan(beyond) & holds_higher, -1, beyond)
    fails, every = ~(beyond <= 0).all(axis=0), np.arange(len(ladder_m))
    above = np.where(np.any(fails, axis=1), fails.argmax(axis=1), -1)
    below = np.where(above > 0, above - 1, above)
    low_m, high_m, at_high = ladder_m[every, below], ladder_m[every, above], beyond[:, every, above]
    rows = np.flatnonzero(above > 0)
    for _ in range(_HALVINGS if len(rows) else 0):
        middle_m = (low_m[rows] + high_m[rows]) / 2
        found = margins(of_table[rows], middle_m).of(checks)
        found = np.where(np.isnan(found) & (at_high[:, rows] <= 0), -1, found)
        holds = (found <= 0).all(axis=0)
        low_m[rows[holds]] = middle_m[holds]
        high_m[rows[~holds]], at_high[:, rows[~holds]] = middle_m[~holds], found[:, ~holds]
    return low_m, at_high


def _wind_kn(case: VoyageCase) -> tuple[float, float]:
    """The 10-minute and the 1-minute wind: those of the design, unless `[limits]` allows less."""
    design, limits = case.at_design_condition.exposure.wind, case.transport.voyage.limits
    most_mean, most_gust = (float(limits.in_force(name).strictest) for name in ("wind_speed", "wind_max"))
    mean_kn, gust_kn, factor = *design.speeds_kn(0), case.settings.design.gust_factor
    gust_kn = np.fmin(gust_kn, most_mean * factor if math.isnan(most_gust) else most_gust)
    mean_kn = np.fmin(mean_kn, most_gust / factor if math.isnan(most_mean) else most_mean)
    return float(np.fmin(mean_kn, gust_kn)), float(gust_kn)


def _speeds_kn(transport: Transport, settings: Settings, fast: FastShip | None) -> list[float]:
    """Those at which the design takes her, and her own highest if that is higher. Imported RAOs have their own."""
    if transport.motions and not transport.motions.rao_set.any_speed:
        return transport.motions.rao_set.speeds_kn.round(2).tolist()
    speeds_kn = sorted({*map(float, settings.motions.head_speeds_kn), *map(float, settings.motions.beam_speeds_kn)})
    planned_kn = transport.route.fastest_kn if transport.route else transport.voyage.speed_kn
    own_kn = round(max(planned_kn or 0, (fast and fast.service_speed_kn) or 0), 1)
    return [*speeds_kn, float(own_kn)] if own_kn > speeds_kn[-1] + _ANOTHER_SPEED_KN else speeds_kn


def _margins(transport: Transport, seas: SeaStates, settings: Settings) -> _Margins:
    """Of every response that has an allowable or a stated limit, in the worst of her loading conditions."""
    assert seas.heading_deg is not None
    by_condition, no_limit = [], {}
    for condition in transport.conditions:
        passage, found = Passage(condition, seas, settings), responses(condition, seas, settings)
        values = {(name, ""): each for name, each in seas.weather.items()} | {each.key: each.values for each in found}
        allowables = {each.key: each.limit for each in found if each.limit is not None}
        margins = {}
        for key in dict.fromkeys([*allowables, *transport.voyage.limits.among(values)]):
            limit = in_force(key, passage, seas.heading_deg, allowables.get(key)).strictest
            excess = QUANTITIES[key[0]].sign * (values.get(key, seas.filled()) - limit)
            margins[key] = excess / np.where(limit == 0, 1, np.abs(limit)) - 1e-9
        no_limit |= {key: None for key in values if QUANTITIES[key[0]].against == "limit" and key not in margins}
        by_condition.append(margins)
    checks, beyond = list(dict.fromkeys(key for each in by_condition for key in each)), []
    for key in checks:
        own = [
            each.get(key, seas.filled()) for each in by_condition if key in each or not QUANTITIES[key[0]].by_condition
        ]
        worst = np.fmax.reduce(own)
        beyond.append(np.where(worst > 0, worst, np.max(own, axis=0)))
    return _Margins(checks, np.reshape(beyond, (len(checks), len(seas.hs_m))), list(no_limit))


def _checks_to_keep(margins: _Margins, transport: Transport) -> tuple[list[Key], list[Key]]:
    """The checks that count, and those that cannot be made and do not follow the sea. Raises if none is of use."""
    made = {key: not np.isnan(own).all() for key, own in zip(margins.checks, margins.beyond, strict=True)}
    of_the_sea = [key for key in made if _follows_the_sea(key)]
    if lacking := [key for key in of_the_sea if not made[key]]:
        raise InputError(
            f"{transport.file}: no sea can be shown to be safe, since {_listed(lacking)} cannot be calculated. It "
            "needs her motions, from [condition] with the vessel's hull or with RAOs, a design wind, and any input "
            "that `hindsea assess` names as missing."
        )
    if not of_the_sea:
        raise InputError(
            f"{transport.file} has no check that follows the waves. Add [limits], or a section such as [seafastening] "
            "with its capacities."
        )
    unmade = [key for key in made if not made[key] and QUANTITIES[key[0]].rests_on != "roll_period"]
    return [key for key in made if made[key]], unmade


def _follows_the_sea(key: Key) -> bool:
    return QUANTITIES[key[0]].rests_on == "waves" and key[0] not in ("wind_speed", "wind_max")


def _listed(keys: list[Key]) -> str:
    items: dict[str, list[str]] = {}
    for name, item in keys:
        items.setdefault(name, []).append(item)
    return ", ".join(f"{name} ({own[0]})" if len(own) == 1 and own[0] else name for name, own in items.items())


def _what_is_unknown(table: pd.DataFrame, unknown: Bools, borrowed: Bools) -> Iterator[str]:
    if borrowed.any():
        yield (
            f"{borrowed.sum()} of {len(table)} heights are the lowest within 90 degrees, since the RAOs lack the "
            "headings of a short-crested sea."
        )
    for name, own in table[unknown].groupby("governed_by"):
        if blank := int(own["hs_m"].isna().sum()):
            yield f"{blank} of {len(table)} heights are unknown: {name} lacks their heading, period or speed."
        if blank < len(own):
            yield f"{len(own) - blank} of {len(table)} heights are only the highest at which {name} can be calculated."
    if failing := ", ".join(table.loc[table["hs_m"] == 0, "governed_by"].unique()):
        yield f"Even in a calm sea, {failing} is beyond its limit. See `hindsea assess`."


def _what_is_left_out(no_limit: list[Key], unmade: list[Key], checks: list[Key], case: VoyageCase) -> Iterator[str]:
    if no_limit := [key for key in no_limit if QUANTITIES[key[0]].rests_on != "roll_period"]:
        yield f"Not checked, since they have no allowable: {_listed(no_limit)}."
    if unmade:
        yield f"Not checked, since they lack an input that `hindsea assess` names: {_listed(unmade)}."
    if summed := [key for key in checks if QUANTITIES[key[0]].summed]:
        yield f"The limit on {_listed(summed)} is for the whole voyage. Here it only has to outlast one sea state."
    if case.with_own_responses:
        yield "The heights follow from Hindsea's own motions, and not from those approved or stated in the file."
