"""The motions and wind that the checks take: stated in the file, predicted, or logged."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...models.blocking.load_factors import SIGNIFICANT_HEIGHTS_M, tabled_motions
from ...models.core.arrays import Floats
from ...models.core.units import GRAVITY_MS2, KNOT_MS
from ...models.exposure.declarations import StatedMotions
from ...models.exposure.exposure import (
    NOWHERE,
    Exposure,
    Inertia,
    MotionAmplitudes,
    Position,
    Wind,
    rule_accelerations_ms2,
)
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from ...models.seakeeping.rao_table import DOFS
from ..motions.accelerations import extremes_anywhere
from ..motions.raising import MotionExcess, heel_rad, logged, measured_ms2, raised_by_sensors
from ..motions.sea_states import Known, SeaStates
from ..motions.seaway import seaway
from ..transport import Transport
from .loaded_ship import LoadedShip

_KEYS = ("roll_deg", "roll_period_s", "pitch_deg", "pitch_period_s", "heave_g")
_Values = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Passage:
    """A voyage in some situations."""

    transport: Transport
    situations: SeaStates
    known: Known

    def logged(self, column: str) -> Floats:
        return logged(self.situations, column)

    def logged_period_s(self, motion: str) -> Floats:
        period_s = self.logged(f"{motion}_period_s")
        return np.where(period_s > 0, period_s, np.nan)


def exposure_of(stowage: LoadedShip, passage: Passage | None, *, beside_rule: bool = False) -> Exposure:
    """For a file that is no voyage there is no passage, and one situation."""
    design = passage is None or passage.situations.kind == "design"
    swings = _swings(stowage, passage, {})
    if passage is None or (design and stowage.sections.motions):
        inertia = _harmonic(stowage, swings, "stated motions" + ", and predicted ones for the rest" * bool(passage))
    elif (motions := passage.transport.motions) is None:
        inertia = _harmonic(stowage, swings, "approved motions" if design else "logged motions")
    elif len(motions.rao_set.modes) < len(DOFS) or motions.reference is None:
        inertia = _harmonic(stowage, swings, "roll and pitch as harmonic motions: the RAOs give no accelerations")
    else:
        inertia = _predicted(stowage, passage)
    cog_m, sensed_ms2 = stowage.sections.cargo.cog_m, None
    if passage and not design:
        inertia = _following_sensors(inertia, passage.situations)
        sensed_ms2 = _sensed_ms2(inertia, swings, cog_m, passage)
    elif passage and cog_m and not stowage.sections.motions:
        inertia = _following_cog(inertia, cog_m, passage)
    rule = _by_rule(stowage) if beside_rule else None
    approved = passage.known if passage else {}
    return Exposure(swings, inertia, _wind(stowage, passage), design, rule, approved, sensed_ms2)


def with_sea_state(exposure: Exposure, stowage: LoadedShip, passage: Passage | None) -> tuple[Exposure, str]:
    """The exposure with the motions of `load_factors.sea_state`, and a phrase for where its motions come from."""
    sea_state = stowage.sections.load_factors.sea_state if stowage.sections.load_factors else None
    if sea_state is None:
        return exposure, "predicted motions" if passage and not stowage.sections.motions else "stated motions"
    row, reason = tabled_motions(sea_state, stowage.vessel.lpp_m)
    basis = f"sea state {sea_state} ({SIGNIFICANT_HEIGHTS_M[sea_state]:g} m)"
    basis += " and [motions]" if stowage.sections.motions else ""
    # A prediction is for another sea than the one that is asked for, so it cannot fill the table's gaps.
    swings = _swings(stowage, None if exposure.design else passage, row, len(exposure.amplitudes.roll_rad))
    return replace(exposure, amplitudes=swings), "; ".join(filter(None, [basis, reason]))


def _swings(stowage: LoadedShip, passage: Passage | None, tabled: dict[str, float], count: int = 1) -> MotionAmplitudes:
    """A design takes what is stated first. At sea, stated periods and heave only stand in for what is not known."""
    count = len(passage.situations.hs_m) if passage else count
    given = tabled | (stowage.sections.motions or StatedMotions()).model_dump(include=set(_KEYS), exclude_none=True)
    stated = {key: np.full(count, value, float) for key, value in given.items()}
    natural = {"roll_period_s": np.full(count, stowage.condition.roll_period_s or math.nan)}
    if passage is None:
        sources = [stated, natural]
    elif passage.situations.kind == "design":
        sources = [stated, *([natural] if "roll_deg" in stated else []), _computed(stowage, passage), natural]
    else:
        use_log = passage.situations.kind == "as_logged" or passage.transport.motions is None
        stand_ins = {key: values for key, values in stated.items() if not key.endswith("_deg")}
        sources = [_logged(passage) if use_log else {}, _computed(stowage, passage), stand_ins, natural]
    values = {key: np.full(count, np.nan) for key in _KEYS}
    for source in sources:
        values |= {key: np.where(np.isnan(values[key]), found, values[key]) for key, found in source.items()}
    return MotionAmplitudes(
        np.radians(values["roll_deg"]) + (heel_rad(passage.situations) if passage else 0),
        values["roll_period_s"],
        np.radians(values["pitch_deg"]),
        values["pitch_period_s"],
        values["heave_g"] * GRAVITY_MS2,
        tuple(f"motions.{key}" for key in _KEYS if np.isnan(values[key]).all()),
    )


def _heave_g(amplitude_m: Floats, period_s: Floats) -> Floats:
    return np.where(amplitude_m == 0, 0, (math.tau / period_s) ** 2 * amplitude_m / GRAVITY_MS2)


def _logged(passage: Passage) -> _Values:
    values = {f"{name}_deg": passage.logged(f"{name}_max_deg") for name in ("roll", "pitch")}
    values |= {f"{name}_period_s": passage.logged_period_s(name) for name in ("roll", "pitch")}
    return values | {"heave_g": _heave_g(passage.logged("heave_max_m"), passage.logged_period_s("heave"))}


def _computed(stowage: LoadedShip, passage: Passage) -> _Values:
    """The extremes, or the logged ones where those are higher, each with the period of its own response."""
    values = {f"{name}_deg": passage.known[name, ""] for name in ("roll", "pitch") if (name, "") in passage.known}
    if (motions := passage.transport.motions) is None:
        return values
    sea = seaway(motions, passage.situations, stowage.settings.motions)
    in_loads = {mode: sea.mode_in_loads(mode) for mode in (ROLL, PITCH, HEAVE) if mode in motions.rao_set.modes}
    periods_s = {mode: amplitudes.harmonic_period_s[:, 0] for mode, amplitudes in in_loads.items()}
    values |= {
        key: periods_s[mode] for mode, key in ((ROLL, "roll_period_s"), (PITCH, "pitch_period_s")) if mode in periods_s
    }
    if HEAVE in periods_s and ("heave", "") in passage.known:
        values["heave_g"] = _heave_g(passage.known["heave", ""], periods_s[HEAVE])
    if passage.situations.kind != "design":
        # A load follows the motions at every heading, not those in beam and in head seas, or else the logged ones.
        for mode, bound in in_loads.items():
            extreme = bound.extreme[:, 0] + MotionExcess.of(sea, mode).amplitude
            key = "heave_g" if mode == HEAVE else f"{DOFS[mode]}_deg"
            least = _heave_g(extreme, periods_s[mode]) if mode == HEAVE else np.degrees(extreme)
            values[key] = np.maximum(values.get(key, least), least)
    return values


def _about(centre_m: Position | None, accelerations: Callable[[Position], Floats]) -> Callable[[Position], Floats]:
    x, y, z = centre_m or NOWHERE
    return lambda point: accelerations((point[0] - x, point[1] - y, point[2] - z))


def _centre_needs(stowage: LoadedShip) -> tuple[str, ...]:
    given = {"vessel.lpp_m": stowage.vessel.lpp_m, "condition.draft_m": stowage.ship.draft_m}
    return tuple(key for key, value in given.items() if value is None)


def _harmonic(stowage: LoadedShip, swings: MotionAmplitudes, basis: str) -> Inertia:
    centre_m = (stowage.sections.motions or StatedMotions()).centre_m or stowage.waterline_middle_m
    missing = (*swings.missing, *(() if centre_m else _centre_needs(stowage)))
    return Inertia(_about(centre_m, swings.accelerations_ms2), basis, missing)


def _by_rule(stowage: LoadedShip) -> Inertia:
    def accelerations(arm_m: Position) -> Floats:
        return np.array([rule_accelerations_ms2(arm_m, stowage.settings.motions)])

    return Inertia(_about(stowage.waterline_middle_m, accelerations), "the 20 in 10 rule", _centre_needs(stowage))


def _predicted(stowage: LoadedShip, passage: Passage) -> Inertia:
    at = extremes_anywhere(passage.transport, passage.situations, passage.known, stowage.settings)
    anywhere = stowage.sections.cargo.cog_m or next((leg.guide_m for leg in stowage.sections.legs), None)
    lacking = anywhere is not None and bool(np.isnan(at(anywhere)).all())
    return Inertia(at, "predicted motions", ("a design sea state, and RAOs at its headings",) * lacking)


def _following_cog(inertia: Inertia, cog_m: Position, passage: Passage) -> Inertia:
    """An approved acceleration of the centre of gravity scales that of every other point."""
    computed = inertia.at(cog_m)
    known = np.column_stack(
        [passage.known.get((f"acceleration_{axis}", "cog"), computed[:, index]) for index, axis in enumerate("xyz")]
    )
    known = np.where(np.isnan(known), computed, known)
    scale = np.divide(known, computed, out=np.ones_like(known), where=computed > 0)
    return replace(inertia, at=lambda point: known if point == cog_m else inertia.at(point) * scale)


def _following_sensors(inertia: Inertia, situations: SeaStates) -> Inertia:
    return replace(inertia, at=lambda point: raised_by_sensors(inertia.at(point), inertia.at, situations))


def _sensed_ms2(inertia: Inertia, swings: MotionAmplitudes, cog_m: Position | None, passage: Passage) -> Floats:
    """A measurement raises what the motions give. It stands in for them only where the report says that it may."""
    measured = measured_ms2(passage.situations)
    moved = np.isfinite(swings.roll_rad_s2 + swings.pitch_rad_s2 + swings.heave_ms2)
    counts = np.isfinite(measured) & (moved | (passage.logged("sensor_alone") == 1))[:, None]
    return np.where(counts, inertia.at(cog_m) if cog_m else measured, np.nan)


def _wind(stowage: LoadedShip, passage: Passage | None) -> Wind:
    """From the worst direction for each check; as logged, its parts along and across the ship."""
    stated, gust = stowage.sections.wind, stowage.settings.design.gust_factor
    count = len(passage.situations.hs_m) if passage else 1
    if passage and not (stated and passage.situations.kind == "design"):
        mean_kn, peak_kn = passage.situations.wind_10min_kn, passage.situations.wind_1min_kn
    else:
        given = (stated.speed_10min_kn, stated.speed_1min_kn) if stated else (None, None)
        mean_kn, peak_kn = (np.full(count, math.nan if speed is None else speed) for speed in given)
    mean_kn = np.where(np.isnan(mean_kn), peak_kn / gust, mean_kn)
    peak_kn = np.maximum(np.where(np.isnan(peak_kn), mean_kn * gust, peak_kn), mean_kn)
    shares = np.ones((count, 2))
    if passage and passage.situations.kind == "as_logged":
        bearing = np.radians(passage.logged("wind_from_deg") - passage.logged("heading_deg"))
        shares = np.nan_to_num(np.abs(np.column_stack([np.cos(bearing), np.sin(bearing)])), nan=1)
    missing = ("wind.speed_1min_kn",) if np.isnan(peak_kn).all() else ()
    return Wind(mean_kn[:, None] * shares * KNOT_MS, peak_kn[:, None] * shares * KNOT_MS, missing)
