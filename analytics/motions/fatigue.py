"""The fatigue damage that sea states do to a voyage's details."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...models.core.arrays import Floats, distinct_rows
from ...models.core.units import GRAVITY_MS2, HOUR_S
from ...models.fatigue.declarations import FATIGUE_DAMAGE, FatigueDetail
from ...models.logs.columns import ACCELERATIONS, AMPLITUDES
from ...models.seakeeping.channels import Accelerations, Stress
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.sea_search import EVERY_HEADING, coverage
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION, deviations_by_heading
from ...models.settings import Settings
from ...models.settings.engineering import MotionSettings
from ..transport import Transport
from .accelerations import extremes_anywhere, gives_accelerations
from .passage import Passage, Response
from .raising import heel_rad, raised_by_sensors
from .seaway import Seaway

_ALL_ROUND = (*EVERY_HEADING, *(360 - heading for heading in EVERY_HEADING[1:-1]))
_UNKNOWN = (
    "Fatigue damage cannot be calculated, and only a sensor at the point can give it. It needs the vessel's hull and "
    "[condition], or RAOs of all six motions about a known point, from head to beam seas."
)


def fatigue_damage(passage: Passage) -> Iterator[Response]:
    """Each detail's `sea_state_damage`. A design sea has none: a prediction sums all the climate's seas."""
    if passage.sea_states.kind != "design":
        for detail in passage.transport.voyage.fatigue:
            yield Response(FATIGUE_DAMAGE, sea_state_damage(detail, passage), detail.name, detail.allowed)


def sea_state_damage(detail: FatigueDetail, passage: Passage) -> Floats:
    """The damage over each sea state's `duration_s`, as logged or else at the worst heading and period; NaN if unknown.

    It is raised where a logged motion or a sensor shows more than the calculation.
    """
    sea_states, transport = passage.sea_states, passage.transport
    if transport.motions is None or (stress := _stress_at(detail, transport)) is None:
        return sea_states.filled()
    # The option lowers extremes, and the count of cycles already allows for the bandwidth.
    settings = passage.settings.motions.model_copy(update={"bandwidth_correction": False})
    sea, curve = Seaway(transport.motions, sea_states, settings), detail.sn_curve
    added_mpa = _added_deviation_mpa(detail, stress, passage)
    if sea_states.kind == "as_logged" or sea_states.heading_deg is not None:
        own = sea.amplitudes(stress)
        deviation_mpa, period_s = own.mean[:, 0] / MEAN_PER_DEVIATION, own.crossing_period_s[:, 0]
        return curve.narrow_band_damage(
            deviation_mpa=deviation_mpa + added_mpa,
            crossing_period_s=np.where(deviation_mpa == 0, settings.rule_period_s, period_s),
            duration_s=sea_states.duration_s,
        )
    row, column = np.nonzero((sea_states.mean_periods_s > 0) & np.isfinite(sea_states.hs_m + added_mpa)[:, None])
    seas = sea_states.hs_m[row], sea_states.mean_periods_s[row, column], added_mpa[row]
    distinct, which = distinct_rows(*seas)
    hourly = _hourly_by_heading(detail, stress, sea.motions, sea.settings, *(each[distinct] for each in seas))
    worst = np.full(sea_states.mean_periods_s.shape, -np.inf)
    worst[row, column] = hourly.max(axis=0)[which]
    worst = worst.max(axis=1, initial=-np.inf)
    return np.where(worst < 0, np.nan, worst) * sea_states.duration_s / HOUR_S


def hourly_fatigue(transport: Transport, hs_m: Floats, mean_period_s: Floats, settings: Settings) -> Iterator[Response]:
    """Each detail's damage in an hour of each sea, with all headings alike."""
    for detail in transport.voyage.fatigue:
        damage = np.full(len(hs_m), np.nan)
        if transport.motions and (stress := _stress_at(detail, transport)):
            by_heading = _hourly_by_heading(detail, stress, transport.motions, settings.motions, hs_m, mean_period_s)
            damage = by_heading.mean(axis=0)
        warnings = {_UNKNOWN: None} if np.isnan(damage).any() else {}
        yield Response(FATIGUE_DAMAGE, damage, detail.name, detail.allowed, warnings=warnings)


def _stress_at(detail: FatigueDetail, transport: Transport) -> Stress | None:
    """None where the RAOs give no accelerations."""
    motions = transport.motions
    arm_m = motions.arm_to(transport.voyage.points[detail.point]) if motions and gives_accelerations(motions) else None
    return arm_m and Stress(arm_m, detail.factors)


def _hourly_by_heading(
    detail: FatigueDetail,
    stress: Stress,
    motions: Motions,
    settings: MotionSettings,
    hs_m: Floats,
    mean_period_s: Floats,
    added_mpa: Floats | float = 0,
) -> Floats:
    """By heading, all round at equal steps, and sea. Bow seas stand in for stern seas that the RAOs lack."""
    raos, from_ahead = motions.rao_set, coverage(motions.rao_set, settings).from_ahead
    astern = [heading for heading in _ALL_ROUND if min(heading, 360 - heading) in from_ahead]
    parts = [(stress, [heading for heading in _ALL_ROUND if heading not in astern])]
    if astern:
        along, across, up = stress.mpa_per_ms2
        mirrored = Stress(motions.mirrored(stress.arm_m), (-along, across, up))
        parts.append((mirrored, [(180 - heading) % 360 for heading in astern]))
    found = [
        deviations_by_heading(raos, each, hs_m=hs_m, mean_period_s=mean_period_s, headings_deg=at, settings=settings)
        for each, at in parts
    ]
    deviation_mpa, period_s = (np.concatenate(values, axis=1)[0] for values in zip(*found, strict=True))
    return detail.sn_curve.narrow_band_damage(
        deviation_mpa=deviation_mpa + added_mpa,
        crossing_period_s=np.where(deviation_mpa == 0, settings.rule_period_s, period_s),
        duration_s=np.array(HOUR_S),
    )


def _added_deviation_mpa(detail: FatigueDetail, stress: Stress, passage: Passage) -> Floats:
    """What each axis adds to the stress's deviation when it is raised as its acceleration is. A list is no cycle."""
    sea_states = passage.sea_states
    shown = (np.isfinite(sea_states.logged(column)).any() for column in (*AMPLITUDES, *ACCELERATIONS))
    if sea_states.reports is None or not any(shown):
        return sea_states.filled(0)
    across_ms2 = sea_states.logged("acceleration_y_max_ms2") - GRAVITY_MS2 * np.sin(heel_rad(sea_states))
    upright = sea_states.columns() | {
        "heel_deg": sea_states.filled(),
        "acceleration_y_max_ms2": np.maximum(across_ms2, 0),
    }
    passage = replace(passage, sea_states=replace(sea_states, reports=upright), known={})
    assert passage.seaway is not None
    point = passage.transport.voyage.points[detail.point]
    anywhere, own = extremes_anywhere(passage), passage.seaway.amplitudes(Accelerations(stress.arm_m))
    raised = raised_by_sensors(anywhere(point.position_m), anywhere, passage.sea_states)
    in_a_calm = np.sqrt(2 * np.log(sea_states.duration_s / passage.settings.motions.rule_period_s))[:, None]
    deviations = np.where(own.mean > 0, own.extreme * MEAN_PER_DEVIATION / np.fmax(own.mean, 1e-30), in_a_calm)
    return np.fmax(raised - own.extreme, 0) / deviations @ np.abs(detail.factors)
