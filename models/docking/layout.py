"""A canted cargo's clearances: over the deck as it floats on, and once it has landed (MIT 3.2)."""

import math

from ..core.results import CheckResults, Result
from ..settings.checks import CheckSettings
from .inputs import DeckLayout, Projection


def check_layout(given: DeckLayout, beam_m: float | None, settings: CheckSettings) -> list[Result]:
    """The deck is taken as the carrier's whole beam. What does not overhang must float over the blocks."""
    sheet, clear_m = CheckResults("deck_layout"), settings.floating_clearance_m
    line = sheet.branch()
    drafts_m = {"keel": line.need(given.keel_draft_m, "deck_layout.keel_draft_m")}
    drafts_m |= {part.name: part.draft_m for part in given.projections if not part.overhangs}
    deepest = max(drafts_m, key=lambda name: drafts_m[name])
    room_m = line.need(given.water_over_deck_m, "deck_layout.water_over_deck_m") - drafts_m[deepest]
    line.add("block_height_max", room_m - clear_m, "m", note=f"under the {deepest}")
    room_m -= line.need(given.block_height_m, "deck_layout.block_height_m")
    line.add("clearance_afloat", room_m, "m", limit=clear_m, worse="lower", item=deepest)
    for part in given.projections:
        if part.overhangs:
            _add_overhang(part, given, beam_m, sheet.branch())
        else:
            line = sheet.branch()
            below_m = part.draft_m - part.keel_draft_m - line.need(given.block_height_m, "deck_layout.block_height_m")
            line.add("depth_below_deck", below_m, "m", limit=part.pit_depth_m, item=part.name, note="against its pit")
    if given.keel_blocks_m:
        furthest_m = max(abs(_to_port_m((x, 0), given)) for x in given.keel_blocks_m)
        inside_m = sheet.need(beam_m, "vessel.beam_m") / 2 - furthest_m
        sheet.add("keel_blocks_inside_deck", inside_m, "m", limit=0, worse="lower")
    return sheet.results


def _to_port_m(at_m: tuple[float, float], given: DeckLayout) -> float:
    cant_rad = math.radians(given.cant_deg)
    return given.offset_m + at_m[0] * math.sin(cant_rad) + at_m[1] * math.cos(cant_rad)


def _add_overhang(part: Projection, given: DeckLayout, beam_m: float | None, sheet: CheckResults) -> None:
    if part.at_m is None:
        sheet.lack(f'at_m of deck_layout.projections "{part.name}"')
    at_m = part.at_m or (math.nan, math.nan)
    needed_m, to_port_m = sheet.need(beam_m, "vessel.beam_m") / 2 + part.radius_m, _to_port_m(at_m, given)
    sheet.add("side_clearance", abs(to_port_m) - needed_m, "m", limit=0, worse="lower", item=part.name)
    cant_rad = _least_cant_rad(at_m, given.offset_m, math.copysign(needed_m, to_port_m))
    note = "no cant takes it over the side" if math.isnan(cant_rad) and not sheet.missing else "to clear the side"
    sheet.add("cant_angle_min", cant_rad, "deg", item=part.name, note=note)


def _least_cant_rad(at_m: tuple[float, float], offset_m: float, side_m: float) -> float:
    """The smallest turn, either way, that takes a point of the cargo as far out as `side_m`."""
    if (offset_m + at_m[1]) / side_m >= 1:
        return 0.0
    if not abs(side_m - offset_m) <= math.hypot(*at_m):
        return math.nan
    reach, bearing = math.asin((side_m - offset_m) / math.hypot(*at_m)), math.atan2(at_m[1], at_m[0])
    return min(abs(math.remainder(angle - bearing, math.tau)) for angle in (reach, math.pi - reach))
