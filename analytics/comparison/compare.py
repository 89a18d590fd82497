"""The verdicts and exceedances of some voyages, from their reports and their predictions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.climate.distributions import FitName
from ...models.core.arrays import Ints
from ...models.logs.columns import COLUMNS, TIME
from ...models.settings import Settings
from ...models.voyage.limits import OperatingLimits
from ..motions.counting import NO_COUNTS
from ..motions.passage import Key
from ..predictions.weather import WHOLE_VOYAGE
from ..transport import Transport, condition_name
from .cells import VoyageAreas
from .exceedances import ExceedanceFinder
from .last_day import DAY_REPORT, last_day
from .logbook import ByTrack, Logbook
from .response_table import response_columns, response_table
from .roll_periods import roll_periods
from .stated_limits import StatedLimits
from .summaries import instrument_readings, paired_sums, wave_tallies
from .sums import Sums
from .values import QuantityValues, quantity_values
from .verdicts import Columns, DesignValues, judge

_ROUTES = ("engineering", "sailed")


@dataclass(frozen=True, eq=False)
class ComparisonInputs:
    """The stored rows of some voyages. Each table but `flags` has a column `voyage`."""

    voyages: pd.DataFrame
    reports: pd.DataFrame
    """A column of the log that is empty may be missing."""
    flags: pd.DataFrame
    visits: pd.DataFrame
    predicted: pd.DataFrame
    no_climate: pd.DataFrame
    """The `hours` that have no climate on each `route`."""
    counted: pd.DataFrame = field(default_factory=lambda: NO_COUNTS)
    """What each of the sensors' records adds to a summed quantity."""


def compare_voyages(
    inputs: ComparisonInputs,
    transports: Mapping[str, Transport],
    climate: Climate,
    settings: Settings,
    limits: Mapping[str, OperatingLimits],
) -> dict[str, pd.DataFrame]:
    """The tables of results that have any rows, by name. Each has a column `voyage`.

    The `limits` are given apart, since they still hold for a voyage whose transport cannot be used.
    """
    # A voyage is known by its `track` from here on: its index in `voyages`.
    voyages = pd.Index(inputs.voyages["voyage"])
    declared = [transports.get(voyage) for voyage in inputs.voyages["voyage"].tolist()]
    reports, visits, predicted = (
        table.assign(track=_tracks(table["voyage"], voyages))
        for table in (inputs.reports, inputs.visits, inputs.predicted)
    )
    order = np.lexsort((reports.index, reports["measured"], reports[TIME], reports["track"]))
    book = Logbook(_in_order(reports, order), inputs.flags, settings, declared)
    cells = VoyageAreas(book, visits, predicted, inputs.voyages["unlogged_h"].to_numpy())
    by_key = _by_key(predicted)

    fits: list[FitName] = [(each and each.voyage.method.fit) or settings.design.fit for each in declared]
    climates = [(climate.with_fit(fit), np.array(fits) == fit) for fit in set(fits)]
    gaps = inputs.no_climate[inputs.no_climate["hours"] > 0]
    lacks_climate = {route: voyages.isin(gaps.loc[gaps["route"] == route, "voyage"]) for route in _ROUTES}

    is_declared = np.array([voyage in transports or voyage in limits for voyage in inputs.voyages["voyage"]], bool)

    def verdicts_of(values: QuantityValues, design: DesignValues) -> pd.DataFrame:
        if values.quantity.by_condition and any(each and each.later for each in declared):
            return _in_its_own_time(values, design, book, cells, declared)
        of_last_day = last_day(values, design.threshold, book, cells, is_declared)
        return judge(values, design, book, cells, climates, of_last_day)

    stated = StatedLimits([limits.get(voyage) for voyage in inputs.voyages["voyage"]], book, cells, verdicts_of)
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    recomputed: dict[Key, Columns] = {}
    calibrated: list[QuantityValues] = []
    sums = Sums(book, visits, inputs.voyages["unlogged_h"].to_numpy(), declared, climate)
    for by_report in quantity_values(book, declared, set(by_key), climate):
        key = by_report.quantity.name, by_report.item
        values = sums.of(by_report, inputs.counted) if by_report.quantity.summed else by_report
        if key not in by_key and len(values.rows) == 0:
            continue
        design = DesignValues.of(values.quantity, by_key.get(key), cells, lacks_climate)
        verdicts = verdicts_of(values, design)
        parts["comparisons"].append(stated.added_to(verdicts, values, design) if limits else verdicts)
        finder = ExceedanceFinder(values, design.threshold, book, cells)
        parts["exceedances"].append(finder.exceedances())
        parts["possible_exceedances"].append(finder.possible())
        recomputed[key] = response_columns(by_report)
        if values.quantity.observed and not values.item:
            calibrated.append(values)
    for name, tables in stated.tables().items():
        parts[name] += tables
    parts["running_sums"] += sums.tables
    parts["paired_sums"] += paired_sums(calibrated, book, cells, climate)
    parts["instrument_readings"].append(instrument_readings(book))
    parts["wave_tallies"] += wave_tallies(book, visits)
    parts["roll_periods"].append(roll_periods(book, declared))

    results = {}
    for name, tables in parts.items():
        if filled := [table for table in tables if len(table)]:
            table = pd.concat(filled, ignore_index=True)
            if name == "comparisons":
                table = table[table["area"] != NO_AREA].reset_index(drop=True)
            results[name] = table.assign(voyage=voyages.array.take(table["track"].to_numpy())).drop(
                columns=["track", DAY_REPORT], errors="ignore"
            )
    if any(len(columns["rows"]) for columns in recomputed.values()):
        results["responses"] = response_table(recomputed, book, voyages)
    return results


def _in_order(reports: pd.DataFrame, order: Ints) -> pd.DataFrame:
    """With all the log's columns. Most logs fill few of them, and the rest share one array."""
    blank, own = np.full(len(reports), np.nan), reports.drop(columns="voyage").take(order)
    return pd.DataFrame(dict.fromkeys(COLUMNS, blank) | dict(own.items()), own.index, copy=False)


def _tracks(names: pd.Series, voyages: pd.Index) -> Ints:
    codes, distinct = pd.factorize(names)
    return voyages.get_indexer(distinct)[codes]


def _by_key(predicted: pd.DataFrame) -> dict[Key, Columns]:
    """The design values of each quantity and item."""
    columns = {name: predicted[name].to_numpy() for name in ("track", "area")}
    columns |= {name: predicted[name].to_numpy(float) for name in ("value", "limit_value")}
    columns["planned"] = (predicted["route"] == "engineering").to_numpy()
    groups: Any = predicted.groupby(["quantity", "item"]).indices
    return {key: {name: values[rows] for name, values in columns.items()} for key, rows in groups.items()}


def _in_its_own_time(
    values: QuantityValues, design: DesignValues, book: Logbook, cells: VoyageAreas, declared: ByTrack
) -> pd.DataFrame:
    """The verdicts on an item that is a loading condition. The log need cover only the time for which that held."""
    spans_h = np.tile([-np.inf, np.inf], (len(declared), 1))
    for track, transport in enumerate(declared):
        for number, span_h in enumerate(pairwise(transport.condition_edges_h) if transport else (), start=1):
            if (values.item or condition_name(1)) == condition_name(number):
                spans_h[track] = span_h
    own = cells.during(*spans_h.T)
    verdicts = judge(values, design, book, own, [], {})
    elsewhere = (cells.has_time & ~own.has_time & (cells.area != WHOLE_VOYAGE))[verdicts.index]
    return verdicts[~elsewhere | verdicts["judged_value"].notna()]
