"""The carrier's deadweight (MIT 3.1), a canted cargo's clearances (3.2), and her drafts as she lands (3.8, 3.9)."""

import math
from statistics import linear_regression

import numpy as np

from ..core.arrays import Floats
from ..core.results import TONNE_KG, CheckResults, Result
from ..core.working import formula, method
from ..settings.engineering import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import Deadweight, DeckLayout, Docking, Projection

_DIMENSIONS = {"loa_m": "length", "beam_m": "beam", "deck_area_m2": "deck area"}
_FEWEST_SHIPS = 3


def check_deadweight(given: Deadweight, cargo_weight_t: float | None) -> list[Result]:
    """An estimate from a line fitted through comparable ships, for each dimension, against the cargo's weight."""
    check = CheckResults("deadweight")
    limit = cargo_weight_t and cargo_weight_t * TONNE_KG
    for key in [key for key in _DIMENSIONS if getattr(given, key)] or _DIMENSIONS:
        branch = check.branch()
        size = branch.need(getattr(given, key), f"deadweight.{key}")
        ships = [ship for ship in given.ships if getattr(ship, key)]
        sizes, deadweights_t = [getattr(ship, key) for ship in ships], [ship.deadweight_t for ship in ships]
        estimate_t, note = _estimate(size, sizes, deadweights_t)
        estimate_kg, item = estimate_t * TONNE_KG, _DIMENSIONS[key]
        branch.add(
            "deadweight_estimate",
            estimate_kg,
            "t",
            limit=limit,
            worse="lower",
            item=item,
            note=note,
            working=method(
                "Read from the least-squares line of deadweight on this dimension, through the comparable ships.",
                dimension=size,
            ),
        )
    return check.results


def _estimate(size: float, sizes: list[float], deadweights_t: list[float]) -> tuple[float, str]:
    if len(set(sizes)) < _FEWEST_SHIPS:
        return math.nan, f"fewer than {_FEWEST_SHIPS} of deadweight.ships differ in this dimension"
    if size < min(sizes) or size > max(sizes):
        return math.nan, f"{size:g} is outside the ships' range, {min(sizes):g} to {max(sizes):g}"
    slope, intercept = linear_regression(sizes, deadweights_t)
    return slope * size + intercept, f"from {len(sizes)} ships"


def check_layout(given: DeckLayout, beam_m: float | None, settings: CheckSettings) -> list[Result]:
    """The deck is taken as the carrier's whole beam. What does not overhang must float over the blocks."""
    check, clear_m = CheckResults("deck_layout"), settings.floating_clearance_m
    branch = check.branch()
    drafts_m = {"keel": branch.need(given.keel_draft_m, "deck_layout.keel_draft_m")}
    drafts_m |= {part.name: part.draft_m for part in given.projections if not part.overhangs}
    deepest = max(drafts_m, key=lambda name: drafts_m[name])
    room_m = branch.need(given.water_over_deck_m, "deck_layout.water_over_deck_m") - drafts_m[deepest]
    afloat = {"water_m": given.water_over_deck_m, "draft_m": drafts_m[deepest]}
    branch.add(
        "block_height_max",
        room_m - clear_m,
        "m",
        note=f"under the {deepest}",
        working=formula("water - draft - clearance", "Water is that over the deck.", **afloat, clearance_m=clear_m),
    )
    room_m -= branch.need(given.block_height_m, "deck_layout.block_height_m")
    branch.add(
        "clearance_afloat",
        room_m,
        "m",
        limit=clear_m,
        worse="lower",
        item=deepest,
        working=formula("water - draft - blocks", **afloat, blocks_m=given.block_height_m),
    )
    for part in given.projections:
        if part.overhangs:
            _add_overhang(part, given, beam_m, check.branch())
        else:
            branch = check.branch()
            below_m = part.draft_m - part.keel_draft_m - branch.need(given.block_height_m, "deck_layout.block_height_m")
            branch.add(
                "depth_below_deck",
                below_m,
                "m",
                limit=part.pit_depth_m,
                item=part.name,
                note="against its pit",
                working=formula(
                    "draft - keel_draft - blocks",
                    draft_m=part.draft_m,
                    keel_draft_m=part.keel_draft_m,
                    blocks_m=given.block_height_m,
                ),
            )
    if given.keel_blocks_m:
        furthest_m = max(abs(_to_port_m((x, 0), given)) for x in given.keel_blocks_m)
        inside_m = check.need(beam_m, "vessel.beam_m") / 2 - furthest_m
        check.add(
            "keel_blocks_inside_deck",
            inside_m,
            "m",
            limit=0,
            worse="lower",
            working=formula(
                "beam / 2 - furthest",
                "Furthest is the end of the canted blocks, from the centre line.",
                beam_m=beam_m,
                furthest_m=furthest_m,
            ),
        )
    return check.results


def _to_port_m(at_m: tuple[float, float], given: DeckLayout) -> float:
    cant_rad = math.radians(given.cant_deg)
    return given.offset_m + at_m[0] * math.sin(cant_rad) + at_m[1] * math.cos(cant_rad)


def _add_overhang(part: Projection, given: DeckLayout, beam_m: float | None, check: CheckResults) -> None:
    if part.at_m is None:
        check.lack(f'at_m of deck_layout.projections "{part.name}"')
    at_m = part.at_m or (math.nan, math.nan)
    needed_m, to_port_m = check.need(beam_m, "vessel.beam_m") / 2 + part.radius_m, _to_port_m(at_m, given)
    check.add(
        "side_clearance",
        abs(to_port_m) - needed_m,
        "m",
        limit=0,
        worse="lower",
        item=part.name,
        working=formula(
            "abs(offset + x * sin(cant) + y * cos(cant)) - beam / 2 - radius",
            offset_m=given.offset_m,
            x_m=at_m[0],
            y_m=at_m[1],
            cant_rad=math.radians(given.cant_deg),
            beam_m=beam_m,
            radius_m=part.radius_m,
        ),
    )
    cant_rad = _least_cant_rad(at_m, given.offset_m, math.copysign(needed_m, to_port_m))
    note = "no cant takes it over the side" if math.isnan(cant_rad) and not check.missing else "to clear the side"
    check.add(
        "cant_angle_min",
        cant_rad,
        "deg",
        item=part.name,
        note=note,
        working=method("The smallest cant, either way, at which the side clearance is 0."),
    )


def _least_cant_rad(at_m: tuple[float, float], offset_m: float, side_m: float) -> float:
    """The smallest turn, either way, that takes a point of the cargo as far out as `side_m`."""
    if (offset_m + at_m[1]) / side_m >= 1:
        return 0.0
    if not abs(side_m - offset_m) <= math.hypot(*at_m):
        return math.nan
    reach, bearing = math.asin((side_m - offset_m) / math.hypot(*at_m)), math.atan2(at_m[1], at_m[0])
    return min(abs(math.remainder(angle - bearing, math.tau)) for angle in (reach, math.pi - reach))


def check_docking(given: Docking, cargo: CargoBody) -> list[Result]:
    """She must land fore and aft while she is still stable: at a deeper draft than that of instability."""
    check = CheckResults("docking")
    weight_t = check.need(cargo.weight_t, "cargo.weight_t")
    drafts_m = np.array([row.draft_m for row in given.hydrostatics])
    buoyancy_t = np.array([row.displacement_t for row in given.hydrostatics])
    landing, tipping = check.branch(), check.branch()

    knuckle_m = landing.need(given.knuckle_m, "docking.knuckle_m")
    lcb_m = np.array(
        [landing.need(row.lcb_m, "lcb_m in each row of docking.hydrostatics") for row in given.hydrostatics]
    )
    lever_m = landing.need(given.lcg_m, "docking.lcg_m") - knuckle_m
    landing_m = _balance(drafts_m, np.sign(lever_m) * (buoyancy_t * (lcb_m - knuckle_m) - weight_t * lever_m), landing)
    landing.add(
        "draft_at_landing",
        landing_m,
        "m",
        working=method(
            "The first draft, as the water falls, at which displacement (LCB - knuckle) equals weight (LCG - "
            "knuckle), linear between the rows of the hydrostatics.",
            weight_kg=weight_t * TONNE_KG,
            LCG_m=given.lcg_m,
            knuckle_m=knuckle_m,
        ),
    )

    km_m = np.array([tipping.need(row.km_m, "km_m in each row of docking.hydrostatics") for row in given.hydrostatics])
    unstable_m = _balance(drafts_m, buoyancy_t * km_m - weight_t * tipping.need(cargo.vcg_m, "cargo.vcg_m"), tipping)
    tipping.lack(*landing.missing)
    tipping.add(
        "draft_at_instability",
        unstable_m,
        "m",
        limit=landing_m,
        note="against the draft at landing",
        working=method(
            "The first draft, as the water falls, at which displacement times KM equals weight times VCG.",
            weight_kg=weight_t * TONNE_KG,
            VCG_m=cargo.vcg_m,
        ),
    )
    tipping.add(
        "landing_margin",
        landing_m - unstable_m,
        "m",
        working=formula("landing - instability", landing_m=landing_m, instability_m=unstable_m),
    )
    return check.results


def _balance(drafts_m: Floats, excess: Floats, check: CheckResults) -> float:
    """The first draft, as the water falls, at which the buoyancy's moment no longer exceeds the weight's."""
    if np.isnan(excess).any():
        return math.nan
    if excess[-1] < 0 or (excess > 0).all():
        side = f"over {drafts_m[-1]:g}" if excess[-1] < 0 else f"under {drafts_m[0]:g}"
        return check.need(None, f"docking.hydrostatics at drafts {side} m")
    row = np.flatnonzero(excess <= 0)[-1]
    return float(np.interp(0, excess[row : row + 2], drafts_m[row : row + 2]))
