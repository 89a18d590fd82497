"""Comparing some voyages' reports with their predictions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.logs.columns import TIME
from ...models.settings import Settings
from ..motions.passage import Key
from ..transport import Transport
from .cells import VoyageAreas
from .exceedances import ExceedanceFinder
from .logbook import Logbook
from .summaries import instrument_readings, paired_sums, roll_periods, wave_tallies
from .values import QuantityValues, quantity_values
from .verdicts import DesignValues, judge


@dataclass(frozen=True, eq=False)
class ComparisonInputs:
    """All that is known of some voyages. Each table but the flags has a `voyage`."""

    voyages: pd.DataFrame
    reports: pd.DataFrame
    flags: pd.DataFrame
    visits: pd.DataFrame
    predicted: pd.DataFrame
    no_climate: pd.DataFrame
    """The `hours` that have no climate on each `route`."""


def compare_voyages(
    evidence: ComparisonInputs, transports: Mapping[str, Transport], climate: Climate, settings: Settings
) -> dict[str, pd.DataFrame]:
    """The tables of results that have any rows, by name. Each has a column `voyage`."""
    voyages = pd.Index(evidence.voyages["voyage"])
    declared = [transports.get(voyage) for voyage in evidence.voyages["voyage"].tolist()]
    reports, visits, predicted = (
        table.assign(track=voyages.get_indexer(pd.Index(table["voyage"])))
        for table in (evidence.reports, evidence.visits, evidence.predicted)
    )
    order = np.lexsort((reports.index, reports["measured"], reports[TIME], reports["track"]))
    book = Logbook(reports.take(order), evidence.flags, settings)
    cells = VoyageAreas(len(voyages), visits, predicted, evidence.voyages["unlogged_h"].to_numpy())
    by_key = {(str(name), str(item)): rows for (name, item), rows in predicted.groupby(["quantity", "item"])}

    fits = np.array([(each and each.voyage.method.fit) or settings.design.fit for each in declared])

    gaps = evidence.no_climate[evidence.no_climate["hours"] > 0]
    lacks_climate = {
        route: voyages.isin(gaps.loc[gaps["route"] == route, "voyage"]) for route in ("engineering", "sailed")
    }

    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    recomputed: dict[Key, pd.DataFrame] = {}
    studied: list[QuantityValues] = []
    for samples in quantity_values(book, declared, set(by_key), climate, settings):
        values = by_key.get((samples.quantity.name, samples.item), predicted.iloc[:0])
        if len(values) or len(samples.rows):
            design = DesignValues.of(samples.quantity, values, cells, lacks_climate)
            judged = judge(samples, design, book, cells, climate, fits, settings)
            parts["comparisons"].append(judged[judged["area"] != NO_AREA])
            register = ExceedanceFinder(samples, design.threshold, book, cells)
            parts["exceedances"].append(register.exceedances())
            parts["possible_exceedances"].append(register.possible())
            recomputed[samples.quantity.name, samples.item] = _recomputed(samples, book)
            if samples.quantity.observed and not samples.item:
                studied.append(samples)
    parts["paired_sums"] += paired_sums(studied, book, climate, settings)
    parts["instrument_readings"].append(instrument_readings(book, settings))
    parts["wave_tallies"] += wave_tallies(book, visits, settings)
    parts["roll_periods"].append(roll_periods(book, declared, settings))

    results = {}
    for name, tables in parts.items():
        if filled := [table for table in tables if len(table)]:
            table = pd.concat(filled, ignore_index=True)
            results[name] = table.assign(voyage=voyages.array.take(table["track"].to_numpy())).drop(columns="track")
    if any(len(table) for table in recomputed.values()):
        results["responses"] = _responses(recomputed, voyages)
    return results


def _responses(recomputed: Mapping[Key, pd.DataFrame], voyages: pd.Index) -> pd.DataFrame:
    """There are several rows to a report, so their texts are categories."""
    table = pd.concat(recomputed.values(), ignore_index=True)
    which = np.repeat(np.arange(len(recomputed)), [len(part) for part in recomputed.values()])
    quantity, item = (pd.Categorical(names).take(which) for names in zip(*recomputed, strict=True))
    voyage = pd.Categorical.from_codes(table["track"].to_numpy(), voyages)
    return table.drop(columns="track").assign(voyage=voyage, quantity=quantity, item=item)


def _recomputed(samples: QuantityValues, book: Logbook) -> pd.DataFrame:
    known = ~np.isnan(samples.calculated)
    if samples.item:
        known |= np.isfinite(samples.observed)
    rows = samples.rows[known]
    return pd.DataFrame(
        {
            "track": book.track[rows],
            "report_id": book.ids[rows],
            "observed": samples.observed[known],
            "calculated": samples.calculated[known],
            "calculated_as_logged": samples.as_logged[known],
            "proven": samples.proven[known],
        },
        copy=False,
    )
