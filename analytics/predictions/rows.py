"""Predictions as the rows that `hindsea design` prints."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate
from ...models.core.results import Result, Verdict
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from .values import Predictions
from .weather import WHOLE_VOYAGE

_GOVERNING = {"wave_height": "area", "wind_speed": "wind_area"}


def design_rows(made: Predictions, climate: Climate) -> dict[str, list[dict[str, Any]]]:
    """Each voyage's areas in order of entry, and last the whole voyage, whose `area` is the one that sets the wave.

    Each quantity stands under its `design_key`: a number, or numbers by item.
    """
    rows = {(row.pop("voyage"), row["area"]): row for row in _records(made.areas)}
    for value in _records(made.values):
        row, key = rows[value["voyage"], value["area"]], QUANTITIES[value["quantity"]].design_key
        row[key] = {**row.get(key, {}), value["item"]: _figure(value)} if value["item"] else _figure(value)
        if value["area"] == WHOLE_VOYAGE and value["quantity"] in _GOVERNING:
            row[_GOVERNING[value["quantity"]]] = value["governing_area"]
    by_voyage: dict[str, list[dict[str, Any]]] = {}
    for (voyage, number), row in rows.items():
        if number != WHOLE_VOYAGE:
            del row["risk"]
            area = climate.areas.by_number.get(number)
            row.update(area=None if number == NO_AREA else number, name=area and area.name)
        row.setdefault("hs_m", None)
        by_voyage.setdefault(voyage, []).append(row)
    return by_voyage


def explained_values(made: Predictions) -> list[dict[str, Any]]:
    """The values of the whole voyage, each with its unit, governing area and details."""
    values = _records(made.values[made.values["area"] == WHOLE_VOYAGE])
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
        for value, details in zip(values, (json.loads(value["details"] or "{}") for value in values), strict=True)
    ]


def _figure(value: Mapping[str, Any]) -> float | None:
    return None if value["value"] == math.inf else value["value"]


def _verdict(value: Mapping[str, Any]) -> Verdict | None:
    """Against its limit. None for a prediction."""
    quantity, limit = QUANTITIES[value["quantity"]], value["limit_value"]
    if quantity.against != "limit":
        return None
    result = Result(quantity.name, _figure(value), "", limit, quantity.worse, unbounded=value["value"] == math.inf)
    return result.verdict or "unknown"


def _notes(value: Mapping[str, Any], details: Mapping[str, Any]) -> Iterator[str]:
    """What must be read with a value, in a few words. The warnings say more."""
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


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    whole_numbers = {name: "Int64" for name in ("month", "wind_month", "governing_area") if name in table}
    table = table.astype(whole_numbers).astype(object).where(table.notna(), None)
    return [{str(name): cell for name, cell in row.items()} for row in table.to_dict("records")]
