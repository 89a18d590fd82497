"""The motions and wind that the checks take: stated in the file, predicted, or logged."""

import math
from collections.abc import Callable
from dataclasses import replace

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
from ..motions.accelerations import extremes_anywhere, gives_accelerations
from ..motions.passage import Passage
from ..motions.raising import MotionExcess, heel_rad, measured_ms2, raised_by_sensors
from ..motions.sea_states import SeaStates
from .loaded_ship import LoadedShip

_KEYS = ("roll_deg", "roll_period_s", "pitch_deg", "pitch_period_s", "heave_g")
_Values = dict[str, Floats]


def exposure_of(loaded: LoadedShip, passage: Passage | None, *, beside_rule: bool = False) -> Exposure:
    """The motions, accelerations and wind. A file that is not a voyage has no passage, and one sea state."""
    design = passage is None or passage.sea_states.kind == "design"
    amplitudes = _amplitudes(loaded, passage, {})
    if design and loaded.default_motions:
        inertia = _harmonic(loaded, amplitudes, "default motions")
        normal = _about(loaded.motion_centre_m, lambda arm_m: amplitudes.normal_ms2(arm_m)[0].max(axis=1))
        inertia = replace(inertia, normal=normal)
    elif passage is None:
        inertia = _harmonic(loaded, amplitudes, "stated motions")
    elif design and loaded.sections.motions:
        inertia = _harmonic(loaded, amplitudes, "stated motions, and predicted ones for the rest")
    elif (motions := passage.transport.motions) is None:
        inertia = _harmonic(loaded, amplitudes, "approved motions" if design else "logged motions")
    elif not gives_accelerations(motions):
        inertia = _harmonic(loaded, amplitudes, "roll and pitch as harmonic motions: the RAOs give no accelerations")
    else:
        inertia = _predicted(loaded, passage)
    cog_m, sensed_ms2 = loaded.sections.cargo.cog_m, None
    if passage and not design:
        at = inertia.at
        inertia = replace(inertia, at=lambda point: raised_by_sensors(at(point), at, passage.sea_states))
        sensed_ms2 = _sensed_ms2(inertia, amplitudes, cog_m, passage)
    elif passage and cog_m and not loaded.sections.motions:
        inertia = _following_cog(inertia, cog_m, passage)
    rule = _by_rule(loaded) if beside_rule else None
    approved = passage.known if passage else {}
    planned = passage is None or design or passage.sea_states.heading_deg is not None
    return Exposure(amplitudes, inertia, _wind(loaded, passage), design, rule, approved, sensed_ms2, planned)


def with_sea_state(exposure: Exposure, loaded: LoadedShip, passage: Passage | None) -> tuple[Exposure, str]:
    """The exposure with the motions of `load_factors.sea_state`, and a phrase for where its motions come from."""
    sea_state = loaded.sections.load_factors.sea_state if loaded.sections.load_factors else None
    if sea_state is None:
        return exposure, "predicted motions" if passage and not loaded.sections.motions else "stated motions"
    row, reason = tabled_motions(sea_state, loaded.vessel.lpp_m)
    basis = f"sea state {sea_state} ({SIGNIFICANT_HEIGHTS_M[sea_state]:g} m)"
    basis += " and [motions]" if loaded.sections.motions else ""
    # A prediction is for another sea than the one that is asked for, so it cannot fill the table's gaps.
    amplitudes = _amplitudes(loaded, None if exposure.design else passage, row, len(exposure.amplitudes.roll_rad))
    return replace(exposure, amplitudes=amplitudes), "; ".join(filter(None, [basis, reason]))


def _amplitudes(
    loaded: LoadedShip, passage: Passage | None, tabled: dict[str, float], count: int = 1
) -> MotionAmplitudes:
    """Roll, pitch and heave. A design prefers stated values; at sea, stated periods and heave only fill gaps."""
    count = len(passage.sea_states.hs_m) if passage else count
    given = tabled | (loaded.sections.motions or StatedMotions()).model_dump(include=set(_KEYS), exclude_none=True)
    stated = {key: np.full(count, value, float) for key, value in given.items()}
    preset = loaded.default_motions.tabled if loaded.default_motions else {}
    defaults = {key: np.full(count, value, float) for key, value in preset.items()}
    natural = {"roll_period_s": np.full(count, loaded.condition.roll_period_s or math.nan)}
    if passage is None:
        sources = [stated, defaults, natural]
    elif passage.sea_states.kind == "design":
        sources = [stated, defaults, *([natural] if "roll_deg" in stated else []), _computed(passage), natural]
    else:
        use_log = passage.sea_states.kind == "as_logged" or passage.transport.motions is None
        fallbacks = [{key: own[key] for key in own if not key.endswith("_deg")} for own in (stated, natural, defaults)]
        sources = [_logged(passage.sea_states) if use_log else {}, _computed(passage), *fallbacks]
    values = {key: np.full(count, np.nan) for key in _KEYS}
    for source in sources:
        values |= {key: np.where(np.isnan(values[key]), found, values[key]) for key, found in source.items()}
    return MotionAmplitudes(
        np.radians(values["roll_deg"]) + (heel_rad(passage.sea_states) if passage else 0),
        values["roll_period_s"],
        np.radians(values["pitch_deg"]),
        values["pitch_period_s"],
        values["heave_g"] * GRAVITY_MS2,
        tuple(f"motions.{key}" for key in _KEYS if np.isnan(values[key]).all()),
    )


def _heave_g(amplitude_m: Floats, period_s: Floats) -> Floats:
    return np.where(amplitude_m == 0, 0, (math.tau / period_s) ** 2 * amplitude_m / GRAVITY_MS2)


def _logged(sea_states: SeaStates) -> _Values:
    def period_s(motion: str) -> Floats:
        logged_s = sea_states.logged(f"{motion}_period_s")
        return np.where(logged_s > 0, logged_s, np.nan)

    values = {f"{name}_deg": sea_states.logged(f"{name}_max_deg") for name in ("roll", "pitch")}
    values |= {f"{name}_period_s": period_s(name) for name in ("roll", "pitch")}
    return values | {"heave_g": _heave_g(sea_states.logged("heave_max_m"), period_s("heave"))}


def _computed(passage: Passage) -> _Values:
    """The extremes, or the logged ones where those are higher, each with the period of its own response."""
    values = {f"{name}_deg": passage.known[name, ""] for name in ("roll", "pitch") if (name, "") in passage.known}
    if (sea := passage.seaway) is None:
        return values
    in_loads = {mode: sea.mode_in_loads(mode) for mode in (ROLL, PITCH, HEAVE) if mode in sea.motions.rao_set.modes}
    periods_s = {mode: each.harmonic_period_s[:, 0] for mode, each in in_loads.items()}
    values |= {
        key: periods_s[mode] for mode, key in ((ROLL, "roll_period_s"), (PITCH, "pitch_period_s")) if mode in periods_s
    }
    if HEAVE in periods_s and ("heave", "") in passage.known:
        values["heave_g"] = _heave_g(passage.known["heave", ""], periods_s[HEAVE])
    if passage.sea_states.kind != "design":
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


def _centre_needs(loaded: LoadedShip) -> tuple[str, ...]:
    given = {"vessel.lpp_m": loaded.vessel.lpp_m, "condition.draft_m": loaded.ship.draft_m}
    return tuple(key for key, value in given.items() if value is None)


def _harmonic(loaded: LoadedShip, amplitudes: MotionAmplitudes, basis: str) -> Inertia:
    centre_m = loaded.motion_centre_m
    missing = (*amplitudes.missing, *(() if centre_m else _centre_needs(loaded)))
    return Inertia(_about(centre_m, amplitudes.accelerations_ms2), basis, missing, harmonic=True)


def _by_rule(loaded: LoadedShip) -> Inertia:
    def accelerations(arm_m: Position) -> Floats:
        return np.array([rule_accelerations_ms2(arm_m, loaded.settings.motions)])

    return Inertia(_about(loaded.waterline_middle_m, accelerations), "the 20 in 10 rule", _centre_needs(loaded))


def _predicted(loaded: LoadedShip, passage: Passage) -> Inertia:
    at = extremes_anywhere(passage)
    anywhere = loaded.sections.cargo.cog_m or next((leg.guide_m for leg in loaded.sections.legs), None)
    lacking = anywhere is not None and bool(np.isnan(at(anywhere)).all())
    return Inertia(at, "predicted motions", ("a design sea state, and RAOs at its headings",) if lacking else ())


def _following_cog(inertia: Inertia, cog_m: Position, passage: Passage) -> Inertia:
    """The accelerations of every point, scaled to an approved one at the centre of gravity."""
    computed = inertia.at(cog_m)
    known = np.column_stack(
        [passage.known.get((f"acceleration_{axis}", "cog"), computed[:, index]) for index, axis in enumerate("xyz")]
    )
    known = np.where(np.isnan(known), computed, known)
    scale = np.divide(known, computed, out=np.ones_like(known), where=computed > 0)
    return replace(inertia, at=lambda point: known if point == cog_m else inertia.at(point) * scale)


def _sensed_ms2(inertia: Inertia, amplitudes: MotionAmplitudes, cog_m: Position | None, passage: Passage) -> Floats:
    """The cargo's accelerations where a sensor measured. With no motions known, only if `sensor_alone` is set."""
    measured = measured_ms2(passage.sea_states)
    moved = np.isfinite(amplitudes.roll_rad_s2 + amplitudes.pitch_rad_s2 + amplitudes.heave_ms2)
    counts = np.isfinite(measured) & (moved | (passage.sea_states.logged("sensor_alone") == 1))[:, None]
    return np.where(counts, inertia.at(cog_m) if cog_m else measured, np.nan)


def _wind(loaded: LoadedShip, passage: Passage | None) -> Wind:
    """The wind along and across the ship: its components as logged, and otherwise its full speed in both."""
    stated, gust = loaded.sections.wind, loaded.settings.design.gust_factor
    count = len(passage.sea_states.hs_m) if passage else 1
    if passage and not (stated and passage.sea_states.kind == "design"):
        mean_kn, peak_kn = passage.sea_states.wind_10min_kn, passage.sea_states.wind_1min_kn
    else:
        given = (stated.speed_10min_kn, stated.speed_1min_kn) if stated else (None, None)
        mean_kn, peak_kn = (np.full(count, math.nan if speed is None else speed) for speed in given)
    mean_kn = np.where(np.isnan(mean_kn), peak_kn / gust, mean_kn)
    peak_kn = np.maximum(np.where(np.isnan(peak_kn), mean_kn * gust, peak_kn), mean_kn)
    shares = np.ones((count, 2))
    if passage and passage.sea_states.kind == "as_logged":
        bearing = np.radians(passage.sea_states.logged("wind_from_deg") - passage.sea_states.logged("heading_deg"))
        shares = np.nan_to_num(np.abs(np.column_stack([np.cos(bearing), np.sin(bearing)])), nan=1)
    missing = ("wind.speed_1min_kn",) if np.isnan(peak_kn).all() else ()
    return Wind(mean_kn[:, None] * shares * KNOT_MS, peak_kn[:, None] * shares * KNOT_MS, missing)
