"""The drafts at which a ship that is being lifted lands on all her blocks, and loses her stability (MIT 3.8, 3.9)."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.results import CheckResults, Result
from ..ship.cargo import CargoBody
from .inputs import Docking


def check_docking(given: Docking, cargo: CargoBody) -> list[Result]:
    """She must land fore and aft while she is still stable: at a deeper draft than that of instability."""
    sheet = CheckResults("docking")
    weight_t = sheet.need(cargo.weight_t, "cargo.weight_t")
    drafts_m = np.array([row.draft_m for row in given.hydrostatics])
    buoyancy_t = np.array([row.displacement_t for row in given.hydrostatics])
    landing, tipping = sheet.branch(), sheet.branch()

    knuckle_m = landing.need(given.knuckle_m, "docking.knuckle_m")
    lcb_m = np.array(
        [landing.need(row.lcb_m, "lcb_m in each row of docking.hydrostatics") for row in given.hydrostatics]
    )
    lever_m = landing.need(given.lcg_m, "docking.lcg_m") - knuckle_m
    landing_m = _balance(drafts_m, np.sign(lever_m) * (buoyancy_t * (lcb_m - knuckle_m) - weight_t * lever_m), landing)
    landing.add("draft_at_landing", landing_m, "m")

    km_m = np.array([tipping.need(row.km_m, "km_m in each row of docking.hydrostatics") for row in given.hydrostatics])
    unstable_m = _balance(drafts_m, buoyancy_t * km_m - weight_t * tipping.need(cargo.vcg_m, "cargo.vcg_m"), tipping)
    tipping.lack(*landing.missing)
    tipping.add("draft_at_instability", unstable_m, "m", limit=landing_m, note="against the draft at landing")
    tipping.add("landing_margin", landing_m - unstable_m, "m")
    return sheet.results


def _balance(drafts_m: Floats, excess: Floats, sheet: CheckResults) -> float:
    """The first draft, as the water falls, at which the buoyancy's moment no longer exceeds the weight's."""
    if np.isnan(excess).any():
        return math.nan
    if excess[-1] < 0 or (excess > 0).all():
        side = f"over {drafts_m[-1]:g}" if excess[-1] < 0 else f"under {drafts_m[0]:g}"
        return sheet.need(None, f"docking.hydrostatics at drafts {side} m")
    row = np.flatnonzero(excess <= 0)[-1]
    return float(np.interp(0, excess[row : row + 2], drafts_m[row : row + 2]))
