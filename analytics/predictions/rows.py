"""Predictions as `hindsea design` prints them: the rows, and the working for a surveyor to check by hand."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.core.results import Result, Verdict
from ...models.core.units import KNOT_MS
from ...models.design.van_hoorn import counted_sea_states, no_credit_height_m, paper_height_m
from ...models.settings.design import DesignSettings
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from ..transport import condition_name
from .values import Predictions
from .weather import WHOLE_VOYAGE

Row = dict[str, Any]

_GOVERNING = {"wave_height": "area", "wind_speed": "wind_area"}


def design_rows(predictions: Predictions, climate: Climate) -> dict[str, list[Row]]:
    """Each voyage's areas in order of entry, and last the whole voyage, whose `area` is the one that sets the wave.

    Each quantity is under its `design_key`: a number, or numbers by item.
    """
    rows = {(row.pop("voyage"), row["area"]): row for row in _records(predictions.areas)}
    for value in _records(predictions.values):
        row, key = rows[value["voyage"], value["area"]], QUANTITIES[value["quantity"]].design_key
        if value["item"] and not isinstance(row.get(key, {}), dict):
            row[key] = {condition_name(1): row[key]}
        row[key] = {**row.get(key, {}), value["item"]: _figure(value)} if value["item"] else _figure(value)
        if value["area"] == WHOLE_VOYAGE and value["quantity"] in _GOVERNING:
            row[_GOVERNING[value["quantity"]]] = value["governing_area"]
    by_voyage: dict[str, list[Row]] = {}
    for (voyage, number), row in rows.items():
        if number != WHOLE_VOYAGE:
            del row["risk"]
            area = climate.areas.by_number.get(number)
            row.update(area=None if number == NO_AREA else number, name=area and area.name)
        row.setdefault("hs_m", None)
        by_voyage.setdefault(voyage, []).append(row)
    return by_voyage


def explained_values(predictions: Predictions) -> list[Row]:
    """The values of the whole voyage, each with its unit, governing area and details."""
    values = _records(predictions.values[predictions.values["area"] == WHOLE_VOYAGE])
    all_details = [json.loads(value["details"] or "{}") for value in values]
    return [
        {
            "quantity": value["quantity"],
            "item": value["item"] or None,
            "value": _figure(value),
            "unit": QUANTITIES[value["quantity"]].unit,
            "limit": value["limit_value"],
            "verdict": _verdict(value),
            "area": value["governing_area"],
            "approved": value["approved"],
            "details": details,
            "note": "; ".join(_notes(value, details)) or None,
        }
        for value, details in zip(values, all_details, strict=True)
    ]


def _figure(value: Row) -> float | None:
    return None if value["value"] == math.inf else value["value"]


def _verdict(value: Row) -> Verdict | None:
    """The verdict against its limit; None for a quantity that has none."""
    quantity, limit = QUANTITIES[value["quantity"]], value["limit_value"]
    if quantity.against != "limit":
        return None
    result = Result(quantity.name, _figure(value), "", limit, quantity.worse, unbounded=value["value"] == math.inf)
    return result.verdict or "unknown"


def _notes(value: Row, details: Mapping[str, Any]) -> Iterator[str]:
    """What must be read with a value, in a few words. The warnings say more."""
    if hours := details.get("summed_over_h"):
        yield f"the sum over {hours:,.0f} h; most in that area"
    if details.get("condition"):
        yield f"in {condition_name(details['condition'])}"
    if details.get("default_motions"):
        yield f"default motions: {details['default_motions']}"
    if details.get("damping"):
        yield f"damping {details['damping']:.1%} of critical, {details['damping_source']}"
    if value["value"] == math.inf:
        yield UNBOUNDED[value["quantity"]]
    if details.get("parametric_roll_period_s"):
        yield "linear theory knows no parametric roll"
    if details.get("headings_not_in_raos"):
        yield "may be too low: the RAOs lack headings"
    if details.get("in_place_of_kn") is not None:
        yield f"the RAOs lack {details['in_place_of_kn']:g} kn"


def _records(table: pd.DataFrame) -> list[Row]:
    columns = {}
    for name, column in table.items():
        cells = (column.astype("Int64") if name in ("month", "wind_month", "governing_area") else column).tolist()
        columns[str(name)] = [
            None if missing else cell for cell, missing in zip(cells, pd.isna(column.array), strict=True)
        ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def working(areas: Sequence[Row], whole: Row, climate: Climate, settings: DesignSettings) -> Row:
    """`wave` and `wind`, each for its governing area. Either is None where it does not follow from the climate."""
    return {
        "wave": _wave(areas, whole, climate.with_fit(settings.fit), settings),
        "wind": _wind(whole, climate, settings),
    }


def _wave(areas: Sequence[Row], whole: Row, climate: Climate, settings: DesignSettings) -> Row | None:
    waves = climate.waves.get((whole["area"], whole["month"]))
    if waves is None or waves.source != whole["wave_source"]:
        return None
    hours = next(area["hours"] for area in areas if area["area"] == whole["area"])
    credited, paper_m, no_credit_m = (
        float(step(waves, np.array([hours]), settings)[0])
        for step in (counted_sea_states, paper_height_m, no_credit_height_m)
    )
    has_floor = settings.method == "van-hoorn"
    sea_states = {
        "van-hoorn": credited,
        "van-hoorn-paper": credited,
        "van-hoorn-no-credit": max(1.0, hours / settings.sea_state_h),
    }
    return {
        **{name: whole[name] for name in ("method", "area", "month", "wave_source")},
        "hours": hours,
        "sea_state_h": settings.sea_state_h,
        "storm_height_m": settings.storm_height_m,
        "storm_share": waves.storm_share(settings.storm_height_m),
        "sea_states": sea_states.get(settings.method),
        "risk": None if settings.method == "return-period" else settings.risk,
        "non_exceedance": 1 - float(waves.exceedance(np.array([paper_m if has_floor else whole["hs_m"]]))[0]),
        "paper_hs_m": paper_m if has_floor else None,
        "no_credit_hs_m": no_credit_m if has_floor else None,
        "hs_m": whole["hs_m"],
    }


def _wind(whole: Row, climate: Climate, settings: DesignSettings) -> Row | None:
    wind = climate.wind.get((whole["wind_area"], whole["wind_month"]))
    if wind is None or wind.source != whole["wind_source"]:
        return None
    return {
        "area": whole["wind_area"],
        "month": whole["wind_month"],
        "mean_kn": wind.mean_ms / KNOT_MS,
        "std_kn": wind.std_ms / KNOT_MS,
        "wind_deviations": settings.wind_deviations,
        "gust_factor": settings.gust_factor,
        **{name: whole[name] for name in ("wind_source", "wind_10min_kn", "wind_1min_kn")},
    }
