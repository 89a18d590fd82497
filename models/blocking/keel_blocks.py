"""The load on the keel blocks, and on the deck under them (MIT 3.4 and 3.5)."""

from ..core.errors import InputError
from ..core.result_units import IN_SI, MEGAPASCAL_PA, TONNE_N
from ..core.results import CheckResults, Result
from ..exposure.exposure import Exposure
from ..settings.checks import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import KeelBlocks
from .load_factors import Factors


def end_loads(*, length_m: float, eccentricity_m: float) -> tuple[float, float]:
    """The greatest and least load per metre, for a weight of 1.

    The study's trapezoid; or a triangle once the weight is outside the middle third, since blocks cannot pull.
    """
    eccentricity_m = abs(eccentricity_m)
    if eccentricity_m >= length_m / 2:
        raise InputError(
            f"keel_blocks: the centre of gravity is {eccentricity_m:g} m from the middle of {length_m:g} m of "
            "blocking, so the cargo would tip off it. Check eccentricity_m, or lengthen the blocking."
        )
    if eccentricity_m > length_m / 6:
        return 2 / (3 * (length_m / 2 - eccentricity_m)), 0.0
    return (1 + 6 * eccentricity_m / length_m) / length_m, (1 - 6 * eccentricity_m / length_m) / length_m


def check_keel_blocks(
    given: KeelBlocks, cargo: CargoBody, factors: Factors, exposure: Exposure, settings: CheckSettings
) -> list[Result]:
    at_rest = exposure.sheet("keel_blocks")
    weight_n = at_rest.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    at_sea = at_rest.branch()
    at_sea.lack(*factors.vertical.missing)
    load_n = at_sea.add_worst("keel_load_dynamic", weight_n * factors.vertical.values, "LT")
    line = at_sea.branch()
    most, least = _end_loads(given, line)
    line_load = line.add_worst("keel_load_max", load_n * most, "LT/ft")
    line.add_worst("keel_load_min", load_n * least, "LT/ft")
    strength_pa = (
        given.strength_mpa * MEGAPASCAL_PA if given.strength_mpa else settings.keel_block_strength_psi * IN_SI["psi"]
    )
    for item, width_m in (("", given.contact_width_m), *given.other_widths_m.items()):
        contact = line.branch()
        stress_pa = line_load / (contact.need(width_m, "keel_blocks.contact_width_m") * given.bearing_share)
        contact.add_worst("keel_block_stress" + "_other" * bool(item), stress_pa, "psi", limit=strength_pa, item=item)
    limit_key = "keel_blocks.deck_limit_t_m2"
    line = at_rest.branch()
    width_m = weight_n * _end_loads(given, line)[0] / (line.need(given.deck_limit_t_m2, limit_key) * TONNE_N)
    line.add("block_width_required", width_m / given.bearing_share, "m", limit=given.block_width_m, note="at rest")
    for sheet in (at_rest, at_sea):
        area_m2 = sheet.need(given.deck_area_m2, "keel_blocks.deck_area_m2")
        limit_pa = sheet.need(given.deck_limit_t_m2, limit_key) * TONNE_N
        if sheet is at_rest:
            sheet.add("deck_pressure_static", weight_n / area_m2, "t/m2", limit=limit_pa)
        else:
            sheet.add_worst("deck_pressure", load_n * (1 - given.side_block_share) / area_m2, "t/m2", limit=limit_pa)
    return at_rest.results


def _end_loads(given: KeelBlocks, sheet: CheckResults) -> tuple[float, float]:
    return end_loads(
        length_m=sheet.need(given.length_m, "keel_blocks.length_m"),
        eccentricity_m=sheet.need(given.eccentricity_m, "keel_blocks.eccentricity_m"),
    )
