"""The design responses to the weather of each area and voyage, with the approved values in their places."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate
from ...models.core.arrays import Bools, Floats, Ints
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.voyage.approved import Approved
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key, Known, Response
from ..motions.sea_states import SeaStates
from ..responses import responding_alike, responses
from ..timeline import rows_of, spans
from ..transport import Transport, in_condition
from .conditions import held_in, worst_rows
from .weather import WHOLE_VOYAGE, DesignWeather

_IF_ANY = ("parametric_roll_period_s", "in_place_of_kn")
"""Details that a response has only if one of its sea states needs them."""


def response_rows(
    weather: DesignWeather,
    voyages: Sequence[str],
    approvals: Mapping[int, Approved],
    transports: Mapping[str, Transport],
    climate: Climate,
    settings: Settings,
    sailed: pd.DataFrame | None = None,
) -> tuple[list[pd.DataFrame], dict[str, list[str]]]:
    """The rows of every quantity beyond the weather, and each voyage's warnings. `sailed` has the visits, if made."""
    columns = {name: weather.table[name].to_numpy() for name in weather.table.columns}
    rows, declared = spans(columns["track"], len(voyages)), [transports.get(voyage) for voyage in voyages]
    warnings = {
        track: list(_route_warnings(columns["area"][own], columns["hours"][own], approvals.get(track), climate))
        for track, own in enumerate(rows)
        if declared[track]
    }
    tables = []
    for transport, tracks, method in _groups(declared, approvals, settings.design):
        own = rows_of([rows[track] for track in tracks])
        group = {name: values[own] for name, values in columns.items()}
        seas, approved = weather.seas.take(own), approvals.get(tracks[0])
        searched = [seas.sea_states(each.motions, climate, method, settings) for each in transport.conditions]
        if transport.later:
            held = held_in(transport, group["area"], None if sailed is None else sailed[sailed["track"] == tracks[0]])
            tables += _over_conditions(transport, group, searched, held, approved, warnings[tracks[0]], settings)
        else:
            tables += _group_rows(transport, group, searched[0], approved, warnings, settings)
    return tables, {voyages[track]: list(dict.fromkeys(texts)) for track, texts in warnings.items() if texts}


def _groups(
    declared: Sequence[Transport | None], approvals: Mapping[int, Approved], settings: DesignSettings
) -> Iterator[tuple[Transport, list[int], DesignSettings]]:
    """The tracks that respond alike and whose seas are searched alike, with the transport and method of one of them."""
    methods = {track: each.voyage.method.over(settings) for track, each in enumerate(declared) if each}
    for transport, tracks in responding_alike(declared, alone=approvals):
        by_search: dict[tuple[bool, str], list[int]] = {}
        for track in tracks:
            by_search.setdefault((methods[track].as_paper, methods[track].fit), []).append(track)
        for alike in by_search.values():
            yield transport, alike, methods[alike[0]]


def _over_conditions(
    transport: Transport,
    columns: Mapping[str, Any],
    searched: Sequence[SeaStates],
    held: Bools,
    approved: Approved | None,
    warnings: list[str],
    settings: Settings,
) -> list[pd.DataFrame]:
    """The rows of one voyage whose loading condition changes. Adds to her `warnings`."""
    tables, said, area = [], [], columns["area"]
    for condition, sea_states, where in zip(transport.conditions, searched, held, strict=True):
        # The voyage's own sea is that of its most severe area, which she may have crossed in another condition.
        counts = np.where(area == WHOLE_VOYAGE, where[area == columns["wave_area"][-1]].all(), where)
        own, texts = {**columns, "hours": np.where(counts, columns["hours"], np.nan)}, []
        rows = _group_rows(condition, own, sea_states, approved, {columns["track"][0]: texts}, settings)
        tables.append(rows[0] if rows else pd.DataFrame())
        said.append(texts)
    for number, texts in enumerate(said, start=1):
        warnings += [text if all(text in each for each in said) else in_condition(text, number) for text in texts]
    return worst_rows(tables, held)


def _group_rows(
    transport: Transport,
    columns: Mapping[str, Any],
    sea_states: SeaStates,
    approved: Approved | None,
    warnings: Mapping[int, list[str]],
    settings: Settings,
) -> list[pd.DataFrame]:
    """The rows of voyages that respond alike, or of one with approved values. Adds to their `warnings`."""
    track, area = columns["track"], columns["area"]
    whole, unknown = np.flatnonzero(area == WHOLE_VOYAGE), np.full(len(area), np.nan)
    stated = _stated(approved, area) if approved else {}
    in_areas = responses(transport, sea_states, settings, stated)
    everywhere = _approved_everywhere(sea_states, stated, approved)
    by_key = {response.key: response.values for response in in_areas}
    parts: dict[Key, dict[str, np.ndarray]] = {}
    for response in responses(transport, everywhere[0], settings, everywhere[1]) if everywhere else in_areas:
        key = response.key
        given = np.isfinite(stated.get(key, unknown))
        worst = _by_severity(response, track, np.isfinite(columns["hours"]) | given)[whole]
        # The worst area does not give the voyage's value if she has an approved sea state, or hours with no climate.
        worst = np.where((columns["sea_approved"] | columns["lacks_climate"] | given)[whole], whole, worst)
        # Nor does a milder area, if the value in the most severe one is unknown.
        worst = np.where(np.isnan(response.values[whole]) & ~given[worst], whole, worst)
        part = {"value": by_key.get(key, unknown).copy(), "approved": given.copy(), "governing_area": unknown.copy()}
        for name, values in zip(part, (response.values, given, columns["wave_area"]), strict=True):
            part[name][whole] = values[worst]
        part["details"] = np.full(len(area), None, dtype=object)
        part["details"][whole] = _details(response, worst, track)
        part["details"][whole[given[worst]]] = None
        part["limit_value"] = np.full(len(area), np.nan if response.limit is None else response.limit)
        parts[key] = {"track": track, "area": area, **part}
        for text, mask in response.warnings.items():
            for warned in track[whole if mask is None else whole[mask[worst]]].tolist():
                warnings[warned].append(text)
    if not parts:
        return []
    table = {name: np.concatenate([part[name] for part in parts.values()]) for name in next(iter(parts.values()))}
    quantity, item = (pd.array(names, dtype="str").repeat(len(area)) for names in zip(*parts, strict=True))
    return [pd.DataFrame({**table, "quantity": quantity, "item": item}, copy=False)]


def _stated(approved: Approved, area: Ints) -> dict[Key, Floats]:
    """The approved responses, each with a value for every one of a voyage's rows."""
    stated: dict[Key, Floats] = {}
    for number, values in {**approved.areas, WHOLE_VOYAGE: approved}.items():
        for key, value in values.responses().items():
            if not QUANTITIES[key[0]].summed:
                stated.setdefault(key, np.full(len(area), np.nan))[area == number] = value
    return stated


def _approved_everywhere(
    sea_states: SeaStates, stated: Known, approved: Approved | None
) -> tuple[SeaStates, dict[Key, Floats]] | None:
    """The same rows with the wind and responses that are approved for the whole voyage in every one, if any are.

    A voyage's loads are the worst over its areas, and must not follow from an area's value that was not approved.
    """
    if approved is None or not (approved.responses() or approved.wind_10min_kn or approved.wind_1min_kn):
        return None

    def spread(values: Floats) -> Floats:
        return values if np.isnan(values[-1]) else np.full(len(values), values[-1])

    if approved.wind_10min_kn or approved.wind_1min_kn:
        mean_kn, gust_kn = spread(sea_states.wind_10min_kn), spread(sea_states.wind_1min_kn)
        sea_states = replace(sea_states, wind_10min_kn=mean_kn, wind_1min_kn=gust_kn)
    return sea_states, {key: spread(values) for key, values in stated.items()}


def _by_severity(response: Response, track: Ints, counts: np.ndarray) -> Ints:
    """The rows of each track from the mildest to the most severe. The voyage's own is last, and wins a tie."""
    severity = np.where(counts, response.values * QUANTITIES[response.quantity].sign, np.nan)
    return np.lexsort((np.nan_to_num(severity, nan=-np.inf), track))


def _details(response: Response, rows: Ints, track: Ints) -> np.ndarray:
    """As JSON, for each of the rows. No voyage has a detail that only another of its batch needs."""
    if not response.details:
        return np.full(len(rows), None)
    columns = [_for_json(explains[rows].tolist()) for explains in response.details.values()]
    found = [dict(zip(response.details, row, strict=True)) for row in zip(*columns, strict=True)]
    for name in response.details.keys() & _IF_ANY:
        for place in np.flatnonzero(~np.isin(track[rows], track[pd.notna(response.details[name])])).tolist():
            del found[place][name]
    return np.array([json.dumps(details) for details in found], dtype=object)


def _for_json(detail: Any) -> Any:
    if isinstance(detail, float):
        return float(f"{detail:.6g}") if math.isfinite(detail) else None
    if isinstance(detail, list):
        return [_for_json(entry) for entry in detail]
    return _for_json(detail.tolist()) if hasattr(detail, "tolist") else detail


def _route_warnings(area: Ints, hours: Floats, approved: Approved | None, climate: Climate) -> Iterator[str]:
    for number in approved.areas if approved else ():
        if number not in climate.areas.by_number:
            yield f"[design.areas.{number}]: there is no area {number}. Correct its number."
        elif np.isfinite(hours[-1]) and np.isnan(hours[area == number]).all():
            yield f"[design.areas.{number}]: the planned route does not cross area {number}."
