"""An upright hull in still sea water."""

from dataclasses import dataclass

from ..core.errors import InputError
from ..core.units import SEAWATER_KGM3
from .hull import Hull, length_weights

SEAWATER_TM3 = SEAWATER_KGM3 / 1000


@dataclass(frozen=True)
class Hydrostatics:
    """Lengths along the ship are from the aft perpendicular, and heights from the base line."""

    draft_m: float
    trim_m: float
    volume_m3: float
    lcb_m: float
    kb_m: float
    waterplane_m2: float
    lcf_m: float
    bm_m: float
    bml_m: float

    @property
    def displacement_t(self) -> float:
        return self.volume_m3 * SEAWATER_TM3

    @property
    def km_m(self) -> float:
        return self.kb_m + self.bm_m


def hydrostatics(hull: Hull, draft_m: float, trim_m: float = 0) -> Hydrostatics:
    """At a draft amidships and a trim by the stern."""
    sections = hull.sections(hull.waterline_m(draft_m, trim_m))
    plain, first, second = (length_weights(hull.x_m, power) for power in range(3))
    volume, waterplane = float(sections.area_m2 @ plain), float(sections.breadth_m @ plain)
    if volume <= 0:
        raise InputError(f"at a draft of {draft_m:g} m the hull is clear of the water. Check the draft and the hull.")
    lcf = float(sections.breadth_m @ first) / waterplane if waterplane > 0 else float("nan")
    return Hydrostatics(
        draft_m=draft_m,
        trim_m=trim_m,
        volume_m3=volume,
        lcb_m=float(sections.area_m2 @ first) / volume,
        kb_m=float(sections.moment_m3 @ plain) / volume,
        waterplane_m2=waterplane,
        lcf_m=lcf,
        bm_m=float(sections.inertia_m3 @ plain) / volume,
        bml_m=(float(sections.breadth_m @ second) - waterplane * lcf**2) / volume if waterplane > 0 else 0,
    )


def afloat(hull: Hull, displacement_t: float, *, trim_m: float = 0, lcb_m: float | None = None) -> Hydrostatics:
    """The hull at that displacement: at the given trim, or at the trim that puts the buoyancy at `lcb_m`."""
    from scipy.optimize import brentq

    weights = length_weights(hull.x_m)

    def displaced_t(draft_m: float, trim_m: float) -> float:
        return float(hull.sections(hull.waterline_m(draft_m, trim_m)).area_m2 @ weights) * SEAWATER_TM3

    def at_trim(trim_m: float) -> Hydrostatics:
        reach = 2 * abs(trim_m) + 1
        low, high = hull.z_m.min() - reach, hull.z_m.max() + reach
        return hydrostatics(hull, brentq(lambda draft: displaced_t(draft, trim_m) - displacement_t, low, high), trim_m)

    if displacement_t >= (most_t := displaced_t(hull.depth_m, trim_m)):
        raise InputError(
            f"displacement_t is {displacement_t:,.0f}, but the hull displaces only {most_t:,.0f} t with its deck "
            "awash. Check the displacement and the hull."
        )
    if lcb_m is None:
        return at_trim(trim_m)
    steepest_m = 2 * hull.depth_m
    if not at_trim(steepest_m).lcb_m < lcb_m < at_trim(-steepest_m).lcb_m:
        raise InputError(
            f"no trim brings the buoyancy under a centre of gravity {lcb_m:g} m from the aft perpendicular. "
            f"On an even keel it lies at {at_trim(0).lcb_m:.1f} m. Check lcg_from_ap_m."
        )
    return at_trim(brentq(lambda trim: at_trim(trim).lcb_m - lcb_m, -steepest_m, steepest_m, xtol=1e-6))
