"""The quantities that are summed over a voyage: what the climate gives for some hours at sea."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate, by_area_and_month
from ...models.climate.distributions import TZ_EDGES_S
from ...models.design.van_hoorn import T1_PER_TZ
from ...models.navigation.clock import month_of
from ...models.seakeeping.spectra import Spectrum
from ...models.settings import Settings
from ...models.voyage.approved import Approved
from ...models.voyage.quantities import label_of
from ..motions.fatigue import hourly_fatigue
from ..motions.passage import Key, Response, beyond_limit
from ..transport import Transport
from .weather import WHOLE_VOYAGE

HOURLY = (hourly_fatigue,)
"""Each gives the amounts of an hour in seas of one height and period each, with all headings alike."""

_EDGES_M = np.arange(101) / 4
_PERIODS_S = np.maximum(T1_PER_TZ * (TZ_EDGES_S[:-1] + 0.5), 2)
_LEAST_CHANCE = 1e-10
_MOST_FROM_OTHER_PERIODS = 0.05
"""The share of an amount that may come from seas beyond the RAOs' periods, for which the nearest stands in."""


def cut_at_conditions(transport: Transport, pieces: pd.DataFrame) -> pd.DataFrame:
    """One voyage's visits, which are cut `by_month`, cut again where her loading condition changes."""
    spans_h = pairwise(transport.condition_edges_h)
    start_h, end_h = pieces["start_h"], pieces["end_h"]
    cut = pd.concat(pieces.assign(start_h=start_h.clip(*span_h), end_h=end_h.clip(*span_h)) for span_h in spans_h)
    cut = cut.assign(hours=cut["end_h"] - cut["start_h"])
    return cut[cut["hours"] > 0].sort_values("start_h", ignore_index=True)


def hourly_in_climate(
    transport: Transport, pieces: pd.DataFrame, climate: Climate, settings: Settings
) -> list[Response]:
    """The amounts that an hour of each piece is expected to bring, with no credit for avoiding storms.

    The pieces are `cut_at_conditions`. One with no climate gets NaN.
    """
    found: dict[Key, Response] = {}
    for condition, rows in transport.conditions_at(pieces["start_h"].to_numpy()) or [(transport, np.arange(0))]:
        for part in _in_one_condition(condition, pieces.iloc[rows], climate, settings):
            whole = found.setdefault(part.key, replace(part, values=np.full(len(pieces), np.nan)))
            whole.values[rows] = part.values
            whole.warnings.update(part.warnings)
    return list(found.values())


def _in_one_condition(
    transport: Transport, pieces: pd.DataFrame, climate: Climate, settings: Settings
) -> list[Response]:
    area, middle_h = pieces["area"].to_numpy(np.int64), (pieces["start_h"] + pieces["end_h"]).to_numpy() / 2
    climate = climate.with_fit(transport.voyage.method.over(settings.design).fit)
    cells = list(by_area_and_month(area, month_of(middle_h)))
    hs_m = (_EDGES_M[1:] + _EDGES_M[:-1]) / 2
    chances = np.zeros((len(cells), len(hs_m), len(_PERIODS_S)))
    for own, (key, _) in zip(chances, cells, strict=True):
        waves = climate.waves[key]
        shares = waves.period_shares(hs_m)
        own[:] = -np.diff(np.r_[1, waves.exceedance(_EDGES_M[1:-1]), 0])[:, None] * shares / shares.sum(1)[:, None]
    height, period = np.nonzero((chances > _LEAST_CHANCE).any(axis=0))
    chances, motions = chances[:, height, period], transport.motions
    known_s = motions.rao_set.known_periods_s(Spectrum.chosen(settings.motions)) if motions else (0, np.inf)
    periods_s = _PERIODS_S[period].clip(*known_s)
    stands_in, found = periods_s != _PERIODS_S[period], []
    for function in HOURLY:
        for response in function(transport, hs_m[height], periods_s, settings):
            amounts, values = chances @ response.values, np.full(len(area), np.nan)
            uncertain = chances @ (response.values * stands_in) > _MOST_FROM_OTHER_PERIODS * amounts
            for (_, rows), amount in zip(cells, np.where(uncertain, np.nan, amounts), strict=True):
                values[rows] = amount
            label = label_of(response.quantity)
            why = f"{label} is unknown: the RAOs lack the periods of too many seas. Extend the RAOs."
            warnings = response.warnings | ({why: None} if uncertain.any() else {})
            found.append(Response(response.quantity, values, response.item, response.limit, warnings=warnings))
    return found


def expected_rows(
    table: pd.DataFrame,
    pieces: pd.DataFrame,
    declared: Sequence[Transport | None],
    approvals: Mapping[int, Approved],
    climate: Climate,
    settings: Settings,
) -> tuple[list[pd.DataFrame], dict[str, list[str]]]:
    """The design values of the summed quantities, for the areas of the weather's `table`, and each voyage's warnings.

    `pieces` are the visits, cut `by_month`. Hours with no climate leave the voyage's sum unknown.
    """
    tables, warnings = [], defaultdict(list)
    for track, transport in enumerate(declared):
        if transport is None or not transport.voyage.has_sums:
            continue
        area = table.loc[table["track"] == track, "area"].to_numpy()
        own = cut_at_conditions(transport, pieces[pieces["track"] == track])
        in_area = own["area"].to_numpy() == area[:, None]
        for response in hourly_in_climate(transport, own, climate, settings):
            amounts = np.where(in_area, response.values * own["hours"].to_numpy(), 0).sum(axis=1)
            crossed, stated = in_area.any(axis=1), np.array([*_approved(approvals.get(track), area, response.key)])
            values = np.where(np.isnan(stated), np.where(crossed, amounts, np.nan), stated)
            # The voyage's own row is last.
            if np.isnan(stated[-1]) and crossed.any():
                values[-1] = values[crossed].sum()
            most = area[np.nanargmax(values[:-1])] if np.isnan(stated[-1]) and values[-1] > 0 else np.nan
            details = json.dumps({"summed_over_h": round(float(own["hours"].sum()), 1)})
            is_whole, limit = area == WHOLE_VOYAGE, response.limit or np.nan
            rows = {
                "track": track,
                "area": area,
                "value": values,
                "approved": np.isfinite(stated),
                "governing_area": np.where(is_whole, most, np.nan),
                "details": pd.Series(np.where(is_whole & np.isfinite(most), details, np.array(None)), dtype=object),
            }
            tables.append(pd.DataFrame(rows).assign(quantity=response.quantity, item=response.item, limit_value=limit))
            beyond = [beyond_limit(response.quantity)] if values[-1] > limit else []
            warnings[transport.id] += [*beyond, *response.warnings]
    return tables, warnings


def _approved(approved: Approved | None, area: np.ndarray, key: Key) -> Iterator[float]:
    by_area = {**approved.areas, WHOLE_VOYAGE: approved} if approved else {}
    return (by_area[each].responses().get(key, np.nan) if each in by_area else np.nan for each in area.tolist())
