"""Imported RAOs, placed on the ship and checked against the condition that they are used for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from ..core.errors import InputError
from ..hulls.hull import Hull
from ..hulls.hydrostatics import LoadedHull, check_freeboard, floating_in, loaded_hull
from ..settings.engineering import MotionSettings
from ..ship.cargo import Point
from ..ship.condition import RAOS_CHECKED, Condition
from ..ship.vessel import Vessel
from .imported import ImportedRaos
from .plausibility import Particulars, ship_faults
from .rao_set import PITCH, ROLL, ROLL_PERIOD_TOLERANCE, Motions, RaoTable, RollResonance
from .rao_table import DOFS, can_move, moved
from .strips.roll import DAMPING_KEYS, PotentialRoll, damping_source, with_viscosity
from .strips.ship import check_keels

_GIVE_ORIGIN = "Give raos_origin_m, that origin's place as [from the aft perpendicular, to port, above the base line]."
_OVERRULE = 'If you have checked that they are right, say why under [condition]: raos_checked = "reason".'
_MESH_LENGTH_TOLERANCE = 0.05
"""A waterline this close to the length between perpendiculars has its middle amidships, within half as much."""

Step = tuple[float, float, float]


@dataclass(frozen=True)
class _Afloat:
    """What is known of the ship in her condition."""

    particulars: Particulars
    kg_m: float | None
    lcg_m: float | None


def imported_motions(
    table: RaoTable,
    condition: Condition,
    vessel: Vessel,
    hull: Hull | None,
    settings: MotionSettings,
    *,
    needs_origin: bool = False,
) -> Motions:
    """A generated `hull` serves the roll damping alone: it would place the centre of gravity too loosely.

    With `needs_origin`, translations of a point that nothing places are refused, rather than left unknown.
    """
    ship = _afloat(condition, vessel, None if hull is None or hull.generated else hull, settings)
    point = _point_on_ship(table, condition, ship)
    step, why_no_heave = _to_centre_of_gravity(table, point, ship, condition)
    viscous = _viscous(table, condition, hull, settings)
    raos = _shared(_Same(table), step, viscous, settings.table_roll_deg)
    checked = _checked(raos, ship.particulars, condition, settings)
    unplaced = () if point else (f"Accelerations are unknown: {_why_unplaced(table)}",)
    if needs_origin and not point and not _is_at_centre(table) and set(table["dof"].to_numpy()) & set(DOFS[:ROLL]):
        raise InputError(f"the checks need accelerations, and {_why_unplaced(table)}")
    if table.attrs["phase_faults"] and not condition.raos_checked:
        point, unplaced = None, (f"Accelerations are unknown: they rest on phases that fail their test. {_OVERRULE}",)
    length_m, draft_m = ship.particulars.length_m, ship.particulars.draft_m
    takes_damping = "roll_damping" in raos.table().attrs
    return Motions(
        rao_set=raos,
        reference=point.moved_by(step) if point else None,
        reference_warnings=unplaced,
        waterline_middle=Point(x_from_ap_m=length_m / 2, z_above_base_m=draft_m) if length_m and draft_m else None,
        stated_roll_period_s=condition.roll_period_s,
        warnings=(
            *checked,
            *raos.table().attrs["warnings"],
            *_misfits(raos, ship.particulars, condition, settings),
            *_unused(table, condition, viscous),
        ),
        damping_source=damping_source(condition, settings) if takes_damping else "the RAOs' own",
        why_no_heave=why_no_heave,
        wave_point=_wave_point(table, condition, length_m),
    )


def _wave_point(table: RaoTable, condition: Condition, length_m: float | None) -> Point | None:
    """Amidships for Hindsea's own table. Every other file's phases have been brought to its reference point."""
    attrs = table.attrs
    form = attrs.get("format", "")
    computed = "from_midships_m" in attrs and "in_file_m" not in attrs
    own = computed if form == "Hindsea NetCDF" else form.startswith("Hindsea")
    if not (own and length_m and _is_at_centre(table)) or condition.raos_origin_m:
        return None
    return Point(x_from_ap_m=length_m / 2, z_above_base_m=0)


def _afloat(condition: Condition, vessel: Vessel, hull: Hull | None, settings: MotionSettings) -> _Afloat:
    draft_m, kg_m, lcg_m = condition.draft_m, condition.kg_m, condition.lcg_from_ap_m
    displacement_t = condition.displacement_t
    if draft_m and vessel.depth_m:
        check_freeboard(draft_m, 0, vessel.depth_m)
    if hull and (draft_m or displacement_t):
        floating = floating_in(hull, condition, settings.displacement_tolerance)
        draft_m, lcg_m = floating.draft_m, lcg_m or floating.lcb_m
        displacement_t = displacement_t or floating.displacement_t
        if kg_m or condition.gm_m:
            loaded = loaded_hull(hull, condition, settings.displacement_tolerance)
            kg_m = kg_m or loaded.kg_m
    stated = vessel.lpp_m, vessel.beam_m, vessel.depth_m
    of_hull = (hull.lpp_m, hull.beam_m, hull.depth_m) if hull else stated
    length_m, beam_m, depth_m = (own or other for own, other in zip(stated, of_hull, strict=True))
    return _Afloat(
        Particulars(length_m, beam_m, depth_m, draft_m, displacement_t, condition.roll_period_s), kg_m, lcg_m
    )


def _is_at_centre(table: RaoTable) -> bool:
    return table.attrs["point_frame"] == "centre_of_gravity"


def _point_on_ship(table: RaoTable, condition: Condition, ship: _Afloat) -> Point | None:
    """The point whose translations the table holds: by the user's word, the file's, or the centre of gravity."""
    attrs = table.attrs
    if condition.raos_origin_m:
        point = Point.at(condition.raos_origin_m).moved_by(attrs.get("in_file_m", attrs["point_m"]))
        _check_on_ship(point, ship.particulars, attrs["source"])
        return point
    centre = None
    if _is_at_centre(table) and ship.kg_m and ship.lcg_m:
        centre = Point(x_from_ap_m=ship.lcg_m, z_above_base_m=ship.kg_m).moved_by(attrs["point_m"])
    theirs_m = attrs.get("length_m")
    # A mesh gives midships only as the middle of its waterline, so there the condition's own figures are better.
    if not theirs_m or "from_midships_m" not in attrs or (centre and attrs["format"] == "WAMIT"):
        return centre
    length_m = ship.particulars.length_m or theirs_m
    if abs(theirs_m / length_m - 1) > _MESH_LENGTH_TOLERANCE:
        return centre
    return Point(x_from_ap_m=length_m / 2, z_above_base_m=0).moved_by(attrs["from_midships_m"])


def _check_on_ship(point: Point, ship: Particulars, source: str) -> None:
    x, y, z = point.position_m
    along = not ship.length_m or -0.1 * ship.length_m <= x <= 1.1 * ship.length_m
    across = not ship.beam_m or abs(y) <= 0.55 * ship.beam_m
    if not (along and across and z >= -0.5):
        raise InputError(
            f"raos_origin_m puts the point of {source} at [{x:g}, {y:g}, {z:g}], which is off the ship. Give the place "
            "of the file's own (0, 0, 0), in metres from the aft perpendicular, to port, and above the base line."
        )


def _why_unplaced(table: RaoTable) -> str:
    if _is_at_centre(table):
        return (
            "the RAOs are those of the ship's centre of gravity, and nothing says where that is. "
            "Give kg_m and lcg_from_ap_m."
        )
    return f"{table.attrs['source']} does not say where on the ship its origin lies. {_GIVE_ORIGIN}"


def _to_centre_of_gravity(
    table: RaoTable, point: Point | None, ship: _Afloat, condition: Condition
) -> tuple[Step, str | None]:
    """The level step from the table's point to where heave is wanted; or none, and why heave is then unknown."""
    stay = (0.0, 0.0, 0.0)
    if _is_at_centre(table) and not any(table.attrs["point_m"]) and not (condition.raos_origin_m and ship.lcg_m):
        return stay, None
    if point is None:
        return stay, f"Heave is unknown: {_why_unplaced(table)}"
    unknown = (
        f"Heave is unknown: {table.attrs['source']} gives it at {point.x_from_ap_m:g} m from the aft perpendicular"
    )
    if ship.lcg_m is None:
        return stay, f"{unknown}, and nothing says where the centre of gravity is. Give lcg_from_ap_m."
    step = (round(ship.lcg_m - point.x_from_ap_m, 3), -point.y_to_port_m, 0.0)
    if not can_move(table, step):
        return stay, f"{unknown}, and lacks the rotations that carry it to the centre of gravity. Give all six modes."
    return step, None


def _viscous(
    table: RaoTable, condition: Condition, hull: Hull | None, settings: MotionSettings
) -> RollResonance | None:
    """The damping of a panel program's coefficients that were given none, where there is a hull to take it from."""
    inviscid = table.attrs.get("inviscid_roll")
    if inviscid is None or hull is None or not (condition.draft_m or condition.displacement_t):
        return None
    check_keels(hull, condition)
    loaded = LoadedHull(hull, floating_in(hull, condition, settings.displacement_tolerance), inviscid.gm_m)
    axis_m = min(loaded.kg_m - loaded.floating.draft_m, 0)
    roll = PotentialRoll(inviscid.omega_rad_s, inviscid.critical_nms, inviscid.of_waves, axis_m)
    return with_viscosity(roll, loaded, condition, settings)


def _checked(raos: ImportedRaos, ship: Particulars, condition: Condition, settings: MotionSettings) -> list[str]:
    """Refuses RAOs that cannot be this ship's, unless the user gives a reason. That is then said with the results."""
    table, period_s = raos.table(), raos.resonance.period_s if raos.resonance else None
    faults = [*table.attrs["faults"]]
    faults += ship_faults(table, None if faults else period_s, ship, settings.raos_tolerance)
    if condition.raos_checked is None:
        if faults:
            raise InputError(" ".join([*faults, _OVERRULE]))
        return []
    overruled = f" That overrules this: {' '.join(faults)}" if faults else ""
    return [f'{RAOS_CHECKED}, for the reason "{condition.raos_checked}".{overruled}']


def _misfits(raos: ImportedRaos, ship: Particulars, condition: Condition, settings: MotionSettings) -> Iterator[str]:
    """Those that are too small to refuse."""
    attrs = raos.table().attrs
    source, theirs_t, ours_t = attrs["source"], attrs.get("displacement_t"), ship.displacement_t
    if theirs_t and ours_t and settings.displacement_tolerance < abs(theirs_t / ours_t - 1) <= settings.raos_tolerance:
        yield (
            f"{source} is for a displacement of {theirs_t:,.0f} t, {abs(theirs_t / ours_t - 1):.0%} off this "
            f"condition's {ours_t:,.0f} t. Use RAOs for this condition."
        )
    if lacking := [DOFS[mode] for mode in (ROLL, PITCH) if mode not in raos.modes]:
        yield f"{source} has no {' or '.join(lacking)}, so there is no prediction of it. Check that the file is whole."
    if (resonance := raos.resonance) is None:
        return
    stated_s = condition.roll_period_s
    if stated_s and ROLL_PERIOD_TOLERANCE < abs(resonance.period_s / stated_s - 1) <= settings.raos_tolerance:
        yield (
            f"roll_period_s is {stated_s:g}, but the roll of {source} peaks at {resonance.period_s:.1f} s. "
            "The RAOs are used as they are: check that they are for this condition."
        )
    natural = math.tau / resonance.period_s
    above = int(raos.omega_rad_s.searchsorted(natural).clip(1, len(raos.omega_rad_s) - 1))
    step, width = raos.omega_rad_s[above] - raos.omega_rad_s[above - 1], resonance.damping * natural
    if resonance.is_linear and step > 1.5 * width:
        yield (
            f"{source} has frequencies {step:.2g} rad/s apart at the roll resonance, {natural:.2f} rad/s, which "
            f"needs {width:.1g} or less. Roll may be several per cent off, either way."
        )


def _unused(table: RaoTable, condition: Condition, viscous: RollResonance | None) -> list[str]:
    keys = [key for key in (*DAMPING_KEYS, "bilge_keels") if getattr(condition, key) is not None]
    if viscous or not (ignored := [key for key in keys if key not in table.attrs]):
        return []
    source = table.attrs["source"]
    return [f"{' and '.join(ignored)}: not used. The RAOs of {source} keep the roll damping that they have."]


@dataclass(frozen=True, eq=False)
class _Same:
    """A table as a key: every voyage that names a file is handed the same object."""

    table: RaoTable

    def __hash__(self) -> int:
        return id(self.table)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.table is self.table


@lru_cache(maxsize=64)
def _shared(key: _Same, step: Step, viscous: RollResonance | None, table_roll_deg: float) -> ImportedRaos:
    """Voyages that share a set also share its tables of moments."""
    return ImportedRaos(moved(key.table, step) if any(step) else key.table, viscous, table_roll_deg)
