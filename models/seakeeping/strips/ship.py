"""A loaded ship's inertia, checked, with a default for what her condition leaves out."""

import math
from dataclasses import dataclass

from ...core.errors import InputError
from ...core.units import GRAVITY_MS2
from ...hulls.hull import Hull
from ...hulls.hydrostatics import LoadedHull, loaded_hull
from ...settings.engineering import MotionSettings
from ...ship.cargo import CargoBody
from ...ship.condition import Condition
from .ikeda import keel_stations_m

_ROLL_GYRADIUS_PER_BEAM = (0.1, 2.5)
_PITCH_GYRADIUS_PER_LENGTH = (0.1, 0.6)
_SLENDER_FROM = 5
_KEELS_UP_TO_BEAM_PER_DRAFT = 4.5


@dataclass(frozen=True, eq=False)
class Ship:
    loaded: LoadedHull
    condition: Condition
    roll_gyradius_m: float
    pitch_gyradius_m: float
    yaw_gyradius_m: float
    warnings: tuple[str, ...]

    @property
    def mass_kg(self) -> float:
        return 1000 * self.loaded.floating.displacement_t


def loaded_ship(hull: Hull, condition: Condition, settings: MotionSettings, cargo: CargoBody | None = None) -> Ship:
    loaded = loaded_hull(hull, condition, settings.displacement_tolerance)
    _check_inertia(loaded, condition)
    check_keels(hull, condition)
    warnings = [*loaded.warnings, *_about_the_hull(hull)]
    roll_gyradius_m = condition.roll_gyradius_m
    if roll_gyradius_m is None:
        own_m = settings.roll_gyradius_per_beam * hull.beam_m
        laden_m = _with_cargo_m(own_m, loaded, cargo) if cargo else None
        roll_gyradius_m = laden_m or own_m
        if not condition.roll_period_s:
            basis = "from the beam and the cargo's weight and height" if laden_m else "as for a ship with no tall cargo"
            warnings.append(
                f"The roll gyradius is assumed to be {roll_gyradius_m:.1f} m, {basis}. "
                "Give roll_gyradius_m or roll_period_s."
            )
    if condition.bilge_keels and (flatness := hull.beam_m / loaded.floating.draft_m) > _KEELS_UP_TO_BEAM_PER_DRAFT:
        warnings.append(
            f"The hull's beam is {flatness:.1f} times its draft, and Ikeda's method for bilge keels is trusted "
            f"only up to {_KEELS_UP_TO_BEAM_PER_DRAFT} times. Prefer the damping from a decay test."
        )
    pitch_gyradius_m = condition.pitch_gyradius_m or settings.pitch_gyradius_per_length * hull.lpp_m
    return Ship(
        loaded=loaded,
        condition=condition,
        roll_gyradius_m=roll_gyradius_m,
        pitch_gyradius_m=pitch_gyradius_m,
        yaw_gyradius_m=condition.yaw_gyradius_m or pitch_gyradius_m,
        warnings=tuple(warnings),
    )


def _with_cargo_m(own_m: float, loaded: LoadedHull, cargo: CargoBody) -> float | None:
    """The roll gyradius of ship and cargo about their common centre, from the ship's own. None without the cargo's."""
    if not (cargo.weight_t and cargo.cog_m) or (share := cargo.weight_t / loaded.floating.displacement_t) >= 1:
        return None
    arm_m = math.hypot(cargo.cog_m[1], cargo.cog_m[2] - loaded.kg_m)
    # The ship's own centre balances the cargo's, on the other side of the common one.
    apart_m2 = share / (1 - share) * arm_m**2
    return math.sqrt((1 - share) * own_m**2 + share * (cargo.roll_gyradius_m or 0) ** 2 + apart_m2)


def _about_the_hull(hull: Hull) -> list[str]:
    warnings = []
    if hull.generated:
        warnings.append("The motions rest on a hull generated from the main particulars. Give the vessel its offsets.")
    if (slenderness := hull.lpp_m / hull.beam_m) < _SLENDER_FROM:
        warnings.append(
            f"The hull is {slenderness:.1f} beams long. On so wide a hull strip theory gives too little pitch. "
            "At 4 beams, design pitch is 9% low and accelerations up to 19%. For design, import RAOs from a "
            "three-dimensional program."
        )
    return warnings


def _check_inertia(loaded: LoadedHull, condition: Condition) -> None:
    hull = loaded.hull
    roll_m = [share * hull.beam_m for share in _ROLL_GYRADIUS_PER_BEAM]
    pitch_m = [share * hull.lpp_m for share in _PITCH_GYRADIUS_PER_LENGTH]
    for key, (low, high) in (("roll_gyradius_m", roll_m), ("pitch_gyradius_m", pitch_m), ("yaw_gyradius_m", pitch_m)):
        if (value := getattr(condition, key)) and not low <= value <= high:
            raise InputError(
                f"{key} is {value:g}, but on a hull of {hull.lpp_m:g} x {hull.beam_m:.3g} m it lies between "
                f"{low:.3g} and {high:.3g} m. Give it in metres, not as a ratio."
            )
    low, high = (math.tau * gyradius / math.sqrt(GRAVITY_MS2 * loaded.gm_m) for gyradius in roll_m)
    if condition.roll_period_s and not low <= condition.roll_period_s <= high:
        raise InputError(
            f"roll_period_s is {condition.roll_period_s:g}, but with this beam and a GM of {loaded.gm_m:.3g} m it "
            f"lies between {low:.1f} and {high:.1f} s. Check the period and GM."
        )


def check_keels(hull: Hull, condition: Condition) -> None:
    if condition.bilge_keels is None:
        return
    aft_m, fore_m = keel_stations_m(condition.bilge_keels, hull.lpp_m)
    if aft_m < hull.x_m[0] or fore_m > hull.x_m[-1]:
        raise InputError(
            f"the bilge keels run from {aft_m:g} to {fore_m:g} m, beyond a hull that runs from {hull.x_m[0]:g} to "
            f"{hull.x_m[-1]:g} m. Give the length of one keel, and where its middle is."
        )
