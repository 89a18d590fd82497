"""A carrier's deadweight, from straight lines fitted through comparable ships (MIT 3.1)."""

import math
from statistics import linear_regression

from ..core.result_units import TONNE_KG
from ..core.results import CheckResults, Result
from .inputs import Deadweight

_DIMENSIONS = {"loa_m": "length", "beam_m": "beam", "deck_area_m2": "deck area"}
_FEWEST_SHIPS = 3


def check_deadweight(given: Deadweight, cargo_weight_t: float | None) -> list[Result]:
    """One estimate for each dimension that the carrier has, each against the cargo's weight."""
    sheet = CheckResults("deadweight")
    limit = cargo_weight_t and cargo_weight_t * TONNE_KG
    for key in [key for key in _DIMENSIONS if getattr(given, key)] or _DIMENSIONS:
        line = sheet.branch()
        size = line.need(getattr(given, key), f"deadweight.{key}")
        ships = [ship for ship in given.ships if getattr(ship, key)]
        estimate_t, note = _estimate(
            size, [getattr(ship, key) for ship in ships], [ship.deadweight_t for ship in ships]
        )
        line.add(
            "deadweight_estimate",
            estimate_t * TONNE_KG,
            "t",
            limit=limit,
            worse="lower",
            item=_DIMENSIONS[key],
            note=note,
        )
    return sheet.results


def _estimate(size: float, sizes: list[float], deadweights_t: list[float]) -> tuple[float, str]:
    if len(set(sizes)) < _FEWEST_SHIPS:
        return math.nan, f"fewer than {_FEWEST_SHIPS} of deadweight.ships differ in this dimension"
    if size < min(sizes) or size > max(sizes):
        return math.nan, f"{size:g} is outside the ships' range, {min(sizes):g} to {max(sizes):g}"
    slope, intercept = linear_regression(sizes, deadweights_t)
    return slope * size + intercept, f"from {len(sizes)} ships"
