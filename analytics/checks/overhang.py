"""The wettings of a cargo's overhang in each sea state, from the ship's own RAOs and the undisturbed wave.

Stated and approved motions have no phase against the wave, and so change nothing here.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...models.core.arrays import Floats, Ints, distinct_rows
from ...models.core.errors import InputError
from ...models.core.results import CheckResults, Result
from ...models.core.units import HOUR_S
from ...models.core.working import method
from ...models.exposure.exposure import UP
from ...models.seakeeping.channels import RelativeMotion
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL, Motions
from ...models.seakeeping.statistics import Amplitudes, amplitudes_at, speed_in_band_kn
from ...models.seakeeping.wave_systems import WaveSystems
from ...models.securing.overhang import overhanging_points_m, wettings
from ...models.ship.cargo import Point
from ..motions.accelerations import extremes_anywhere, gives_accelerations
from ..motions.passage import Passage, Response
from ..motions.raising import MotionExcess, heel_rad, measured_ms2, raised_by_sensors
from ..motions.sea_states import Details
from ..motions.seaway import Seaway
from .case import Case
from .loaded_ship import LoadedShip

WETTINGS = "overhang_wettings"

_NEEDS = "a voyage with a design sea, a draft, and RAOs of heave, roll and pitch about a known point"
_NONE_UNDER = 1e-4
_VALUES_AT_ONCE = 2**19


def validate(case: Case) -> list[str]:
    points_m = np.reshape(case.sections.cargo.overhangs_m, (-1, 3))
    for number in np.flatnonzero(_heights_m(points_m, case.loaded) <= 0).tolist() if len(points_m) else ():
        raise InputError(
            f"cargo.overhangs_m (entry {number + 1}) is {points_m[number, 2]:g} m above the base line, which is under "
            "water. Measure it from the carrier's base line, not from the deck or the waterline."
        )
    return []


def results(case: Case) -> Iterator[Result]:
    validate(case)
    for response in responses(case):
        check, details, note = CheckResults("overhang", missing=[_NEEDS]), response.details, ""
        if case.passage and np.isfinite(response.values[0]):
            hours = case.passage.sea_states.duration_s[0] / HOUR_S
            note = f"in {hours:g} h, at {details['point_m'][0]}, {details['above_water_m'][0]:.1f} m above the water"
        check.add(
            WETTINGS,
            response.values[0],
            note=note,
            working=method(
                "By Rayleigh, duration / period · exp(-height² / (2 deviation²)), with the deviation and "
                "zero-crossing period of the relative motion from the RAOs, at the worst point and heading."
            ),
        )
        yield from check.results


def responses(case: Case) -> Iterator[Response]:
    """The count at the point that is wetted most. An outline alone asks for none where it cannot be calculated."""
    given, passage = case.sections, case.passage
    bodies = given.stability.cargo_buoyancy if given.stability else ()
    if not (bodies or given.cargo.overhangs_m):
        return
    sea = passage.seaway if passage else None
    if passage and sea and _gives_relative_motion(sea.motions) and case.loaded.ship.draft_m:
        stated_m = np.reshape(given.cargo.overhangs_m, (-1, 3))
        if len(points_m := np.concatenate([stated_m, overhanging_points_m(bodies, case.loaded.vessel)])):
            yield _response(points_m, _heights_m(points_m, case.loaded), passage, sea)
    elif given.cargo.overhangs_m:
        unknown = passage.sea_states.filled() if passage else np.full(1, np.nan)
        yield Response(WETTINGS, unknown, warnings={f"Missing input for {WETTINGS}. Give {_NEEDS}.": None})


def _gives_relative_motion(motions: Motions) -> bool:
    return motions.reference is not None and {HEAVE, ROLL, PITCH} <= motions.rao_set.modes


def _heights_m(points_m: Floats, loaded: LoadedShip) -> Floats:
    """Above still water, upright and at her trim."""
    aft_of_middle = 0.5 - points_m[:, 0] / loaded.vessel.lpp_m if loaded.vessel.lpp_m else 0
    # With no draft stated, her trim may follow from her centre of gravity.
    afloat = loaded.condition if loaded.condition.draft_m else loaded.floating or loaded.condition
    return points_m[:, 2] - (loaded.ship.draft_m or np.nan) - afloat.trim_m * aft_of_middle


@dataclass(frozen=True, eq=False)
class _Overhang:
    """What turns relative motions into counts. The arrays are by sea state and point."""

    height_m: Floats
    """Less what a steady list takes."""
    added_m: Floats
    """What logged motions above the calculated ones add to the extreme."""
    factor: Floats
    """By which a sensor shows more than the calculation."""
    duration_s: Floats

    def counts(self, relative: Amplitudes, rows: Ints) -> Floats:
        duration_s, period_s = self.duration_s[rows], relative.crossing_period_s
        extreme_m = (relative.extreme + self.added_m[rows]) * self.factor[rows]
        deviation_m = extreme_m / np.sqrt(np.fmax(2 * np.log(duration_s / period_s), 1))
        count = wettings(
            height_m=self.height_m[rows], deviation_m=deviation_m, crossing_period_s=period_s, duration_s=duration_s
        )
        return np.where(relative.extreme == 0, 0, count)


def _response(points_m: Floats, heights_m: Floats, passage: Passage, sea: Seaway) -> Response:
    motions, sea_states = sea.motions, sea.sea_states
    assert motions.reference is not None
    arms_m = points_m[:, :2] - motions.reference.position_m[:2]
    wave_arm_m = (motions.wave_point or motions.reference).seen_from(motions.reference)[:2]
    channels = RelativeMotion(motions.rao_set, tuple(map(tuple, arms_m.tolist())), wave_arm_m)
    levers_m = {HEAVE: np.ones(len(arms_m)), ROLL: np.abs(arms_m[:, 1]), PITCH: np.abs(arms_m[:, 0])}
    overhang = _Overhang(
        height_m=heights_m - np.outer(np.sin(heel_rad(sea_states)), np.abs(points_m[:, 1])),
        added_m=np.sum([np.outer(MotionExcess.of(sea, mode).amplitude, each) for mode, each in levers_m.items()], 0),
        factor=_sensors_factor(Point.at(points_m[0]), passage, sea),
        duration_s=sea_states.duration_s[:, None],
    )
    details, warnings = {}, {}
    if sea_states.kind == "as_logged" or sea_states.heading_deg is not None:
        count = overhang.counts(sea.amplitudes(channels), np.arange(len(sea_states.hs_m))).max(axis=1)
    else:
        count, point, found = _in_the_worst_sea(overhang, channels, sea)
        if sea_states.kind == "design":
            places = np.array([f"[{x:.1f}, {y:.1f}, {z:.1f}]" for x, y, z in points_m], dtype=object)
            details = found | {"point_m": places[point], "above_water_m": heights_m[point]} | sea.heading_details()
            warnings = sea.warnings(sea.amplitudes(channels), name=WETTINGS)
    return Response(WETTINGS, np.where(count < _NONE_UNDER, 0, count), details=details, warnings=warnings)


def _sensors_factor(point: Point, passage: Passage, sea: Seaway) -> Floats:
    """A column: the measured vertical acceleration over the calculated one, and at least 1."""
    ones = np.ones((len(sea.sea_states.hs_m), 1))
    if np.isnan(measured_ms2(sea.sea_states)[:, UP]).all() or not gives_accelerations(sea.motions):
        return ones
    anywhere = extremes_anywhere(passage)
    own = anywhere(point.position_m)
    raised = raised_by_sensors(own, anywhere, sea.sea_states)
    return np.divide(raised[:, [UP]], own[:, [UP]], out=ones, where=own[:, [UP]] > 0)


def _in_the_worst_sea(overhang: _Overhang, channels: RelativeMotion, sea: Seaway) -> tuple[Floats, Ints, Details]:
    """Each sea state's highest count over its periods, the headings and the points; with that point, and that sea.

    Each is counted, since the sea with the largest motion need not wet most: a shorter one has more waves.
    """
    states = sea.sea_states
    distinct = which = np.arange(len(states.hs_m))
    if not states.search:
        columns = (states.mean_periods_s, *vars(overhang).values())
        distinct, which = distinct_rows(states.hs_m, *np.hstack(columns).T)
    trials, sweep = sea.trials(distinct), sea.sweep()
    row, column = np.nonzero((trials.mean_periods_s > 0) & np.isfinite(trials.hs_m))
    hs_m, period_s, band = (each[row, column] for each in vars(trials).values())
    # Bow seas at the mirrored points stand in for the stern seas that the RAOs lack.
    mirrored = replace(channels, arms_m=tuple(sea.motions.mirrored((*arm_m, 0))[:2] for arm_m in channels.arms_m))
    sides = ((channels, np.array(sweep.searched, float)), (mirrored, 180 - np.array(sweep.from_ahead, float)))
    headings_deg = np.array([*sweep.searched, *sweep.from_ahead], float)

    def counted(own: RelativeMotion, at_deg: Floats, trial: Ints) -> Floats:
        """By trial, heading and point."""
        each, heading_deg = np.repeat(trial, len(at_deg)), np.tile(at_deg, len(trial))
        relative = amplitudes_at(
            own.raos,
            own,
            WaveSystems(hs_m[each], period_s[each], heading_deg),
            speed_kn=speed_in_band_kn(band[each], heading_deg, sea.settings),
            duration_s=states.duration_s[distinct[row[each]]],
            settings=sea.settings,
        )
        return overhang.counts(relative, distinct[row[each]]).reshape(len(trial), len(at_deg), own.count)

    most, where = np.full(len(row) + 1, np.nan), np.zeros(len(row) + 1, int)
    at_once = max(_VALUES_AT_ONCE // (len(headings_deg) * channels.count), 1)
    for start in range(0, len(row), at_once):
        trial = np.arange(start, min(start + at_once, len(row)))
        counts = np.hstack([counted(*side, trial) for side in sides if len(side[1])]).reshape(len(trial), -1)
        most[trial], where[trial] = counts.max(axis=1), counts.argmax(axis=1)
    # A sea state with nothing to try points at the last entry, which is unknown. An unknown trial is the worst.
    by_row = np.full((len(distinct), trials.hs_m.shape[1] + 1), -1)
    by_row[row, column] = np.arange(len(row))
    worst = by_row[which, np.where(by_row < 0, -1, most[by_row]).argmax(axis=1)[which]]
    heading, point = np.divmod(where[worst], channels.count)
    details = {
        "heading_deg": headings_deg[heading] + 0 * most[worst],
        "period_s": np.append(period_s, np.nan)[worst],
        "speed_kn": speed_in_band_kn(np.append(band, 0)[worst], headings_deg[heading], sea.settings),
        "hs_m": np.append(hs_m, np.nan)[worst],
    }
    return most[worst], point, details
