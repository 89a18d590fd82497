"""An upright hull in still sea water: how it floats, and whether a loading condition can be true of it."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.units import SEAWATER_KGM3
from ..ship.condition import Condition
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


_LCG_TOLERANCE_PER_LENGTH = 0.01
_KG_TOLERANCE_PER_KM = 0.05


@dataclass(frozen=True, eq=False)
class LoadedHull:
    hull: Hull
    floating: Hydrostatics
    gm_m: float
    warnings: tuple[str, ...] = ()

    @property
    def kg_m(self) -> float:
        """The height that gives that GM: any free surfaces count as a rise of the centre of gravity."""
        return self.floating.km_m - self.gm_m

    @property
    def waterline_m(self) -> Floats:
        return self.hull.waterline_m(self.floating.draft_m, self.floating.trim_m)


def floating_in(hull: Hull, condition: Condition, tolerance: float) -> Hydrostatics:
    """At the stated draft, which must fit a stated displacement within that share, or else at the displacement."""
    if condition.draft_m is None:
        if condition.displacement_t is None:
            raise InputError("there is neither draft_m nor displacement_t. Give at least one.")
        lcb_m = None if condition.trim_m else condition.lcg_from_ap_m
        floating = afloat(hull, condition.displacement_t, trim_m=condition.trim_m, lcb_m=lcb_m)
        check_freeboard(floating.draft_m, floating.trim_m, hull.depth_m, hull.z_m[[0, -1]].max(axis=1))
        return floating
    check_freeboard(condition.draft_m, condition.trim_m, hull.depth_m, hull.z_m[[0, -1]].max(axis=1))
    floating = hydrostatics(hull, condition.draft_m, condition.trim_m)
    if condition.displacement_t and abs(condition.displacement_t / floating.displacement_t - 1) > tolerance:
        raise InputError(
            f"displacement_t is {condition.displacement_t:,.0f}, but at a draft of {condition.draft_m:g} m the hull "
            f"displaces {floating.displacement_t:,.0f} t. They must agree within {tolerance:.0%}: correct one, or "
            "leave one out to have it computed."
        )
    return floating


def check_freeboard(draft_m: float, trim_m: float, depth_m: float, end_decks_m: np.ndarray | None = None) -> None:
    """An end may be as deep as the deck amidships, or as its own if that is higher."""
    if draft_m >= depth_m:
        raise InputError(
            f"the draft of {draft_m:g} m is at or above the deck, {depth_m:g} m above the base line. "
            "Check draft_m, and the vessel's depth_m or offsets."
        )
    ends_m = draft_m + np.array([trim_m, -trim_m]) / 2
    if (ends_m >= np.maximum(depth_m, 0 if end_decks_m is None else end_decks_m)).any():
        raise InputError(
            f"a trim of {trim_m:.3g} m puts one end at a draft of {ends_m.max():.3g} m, which is above the deck. "
            "Check trim_m and lcg_from_ap_m."
        )


def km_misfit(condition: Condition, km_m: float) -> list[str]:
    """A warning if the stated KG and GM cannot both be true of a hull with this KM."""
    kg_m, gm_m = condition.kg_m, condition.gm_m
    if not (kg_m and gm_m) or abs(km_m - gm_m - kg_m) <= _KG_TOLERANCE_PER_KM * km_m:
        return []
    return [
        f"kg_m {kg_m:g} and gm_m {gm_m:g} add up to {kg_m + gm_m:.2f} m, but the hull's KM is {km_m:.2f} m. "
        "Check both. The motions follow gm_m."
    ]


def loaded_hull(hull: Hull, condition: Condition, tolerance: float) -> LoadedHull:
    """The ship's mass is the water that she displaces, and its centre lies above that of the buoyancy."""
    floating = floating_in(hull, condition, tolerance)
    km_m = floating.km_m
    if condition.gm_m is not None:
        gm_m = condition.gm_m
    elif condition.kg_m is not None:
        gm_m = km_m - condition.kg_m
    else:
        raise InputError("there is neither gm_m nor kg_m. Give at least one.")
    if gm_m <= 0:
        raise InputError(
            f"kg_m is {condition.kg_m:g} and the hull's KM is {km_m:.2f} m, so GM is {gm_m:.2f} m and the ship would "
            "not float upright. Check kg_m, or give gm_m."
        )
    if gm_m >= km_m:
        raise InputError(
            f"gm_m is {gm_m:g}, but the hull's KM is only {km_m:.2f} m, which puts the centre of gravity below the "
            "keel. Check gm_m and the hull."
        )
    warnings = km_misfit(condition, km_m)
    lcg_m = condition.lcg_from_ap_m
    if lcg_m and abs(lcg_m - floating.lcb_m) > _LCG_TOLERANCE_PER_LENGTH * hull.lpp_m:
        warnings.append(
            f"lcg_from_ap_m is {lcg_m:g}, but at this draft and trim the buoyancy acts at {floating.lcb_m:.1f} m. "
            "The motions take the centre of gravity to lie above that. Check trim_m."
        )
    return LoadedHull(hull, floating, gm_m, tuple(warnings))
