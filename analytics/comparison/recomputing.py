"""The responses to each report's weather: at the worst heading (Van Hoorn 4.8), and at the logged heading and speed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...models.climate.climate import Climate
from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.units import HOUR_S
from ...models.logs.columns import ACCELERATIONS, AMPLITUDES, COVERS, MAGNITUDES, WAVES
from ...models.settings import Settings
from ...models.ship.cargo import SAME_PLACE_M
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key, Known
from ..motions.raising import SENSOR_PLACE
from ..motions.sea_states import SeaStates, logged_column
from ..predictions.weather import likely_periods
from ..responses import responding_alike, responses
from ..timeline import rows_of, spans
from ..transport import Transport
from .logbook import ByTrack, Logbook, Values, first_known, main_period_s
from .worst_case import WorstCase

COG = "cog"

_LOG = ["track", "source_file", "source_part"]

_LARGEST = {"roll": "roll_max_deg", "pitch": "pitch_max_deg", "heave": "heave_max_m"}
_LONG_INTERVAL, _OTHER_SEAS = 2, 2
"""A report that covers more than two sea states, with over twice the motion that its waves give, has met other seas."""

_FROM_WAVES = {name for name, each in QUANTITIES.items() if each.judged == "calculated" and each.rests_on == "waves"}
_SPEED_STEP_KN = 2

_STEPS = (0.5, 1)
_FINEST_STEP = 0.1
"""No inclinometer or heave sensor is read more closely, however many decimals its log has."""


class Sensors:
    """The point of the ship at which each acceleration was measured. With none stated, the centre of gravity."""

    def __init__(self, book: Logbook, transports: ByTrack) -> None:
        self.place_m: Floats = np.full((len(book), 3), np.nan)
        """For each report, where its accelerations are taken to be measured."""
        self.unplaced: Bools = np.zeros(len(book), dtype=bool)
        self.rows: dict[str, Bools] = defaultdict(lambda: np.zeros(len(book), dtype=bool))
        """By point, the reports that measure it."""
        rows = np.flatnonzero(np.logical_or.reduce([np.isfinite(book.logged(name)) for name in ACCELERATIONS]))
        if len(rows) == 0:
            return
        logs = book.reports.iloc[rows][_LOG].fillna("").assign(row=rows).groupby(_LOG, as_index=False).agg(list)
        for track, path, part, own in logs.to_numpy().tolist():
            transport = transports[track]
            points = transport.voyage.points if transport else {}
            name = transport.voyage.sensor_of(path, part) if transport else None
            self.unplaced[own] = name is None
            self.rows[name or COG][own] = True
            if point := points.get(name or COG):
                self.place_m[own] = point.position_m
                for other, there in points.items():
                    self.rows[other][own] = math.dist(there.position_m, point.position_m) <= SAME_PLACE_M


class RecomputedResponses:
    """The extremes of one sea state's length in some conditions, whatever time each report covers."""

    def __init__(self, book: Logbook, conditions: Values, chosen: Bools, transports: ByTrack, climate: Climate) -> None:
        """Computes them for the `chosen` reports."""
        self._count, settings = len(book), book.settings
        self._parts: dict[Key, dict[str, list[tuple[Ints, Floats]]]] = defaultdict(lambda: defaultdict(list))
        self.wind_is_as_logged: Bools = np.zeros(len(book), dtype=bool)
        groups = list(_in_one_condition(book, chosen, transports))
        if not groups:
            return
        # The reports are put in order of their group, so that each group's are a slice.
        rows = np.concatenate([own for _, own in groups])
        logged = {name: values[rows] for name, values in conditions.items() if name == WAVES or _has_any(values)}
        column, gust_factor = partial(logged_column, logged), settings.design.gust_factor
        hs_m, duration_s = logged[WAVES], np.full(len(rows), settings.design.sea_state_h * HOUR_S)
        likely_s = likely_periods(book.area[rows], book.month[rows], hs_m, climate, settings.design)
        periods_s = np.column_stack([likely_s, main_period_s(logged)])
        wind_kn = first_known(column("wind_speed_kn"), column("wind_max_kn") / gust_factor)
        gust_kn = first_known(column("wind_max_kn"), wind_kn * gust_factor)
        as_logged = np.isfinite(wind_kn + column("wind_from_deg") + column("heading_deg")) | (gust_kn == 0)
        self.wind_is_as_logged[rows], end = as_logged, 0
        for transport, in_book in groups:
            own = slice(end, end + len(in_book))
            reports, end = {name: values[own] for name, values in logged.items()}, own.stop
            given = hs_m[own], periods_s[own], duration_s[own], wind_kn[own], gust_kn[own], reports
            cases = {"calculated": SeaStates("calculated", *given), "as_logged": SeaStates("as_logged", *given)}
            unsure = {"calculated": np.isnan(wind_kn[own]), "as_logged": ~as_logged[own]}
            for kind, calm in unsure.items():
                if transport.voyage.has_checks and calm.any():
                    mean_kn, peak_kn = (np.where(calm, 0, each[own]) for each in (wind_kn, gust_kn))
                    cases[f"{kind}_in_a_calm"] = replace(cases[kind], wind_10min_kn=mean_kn, wind_1min_kn=peak_kn)
            found = {
                kind: {response.key: response.values for response in responses(transport, sea_states, settings)}
                for kind, sea_states in cases.items()
            }
            if transport.motions and np.any(bounded := _only_bounded(found) & np.isfinite(hs_m[own])):
                speed_kn = first_known(conditions["speed_kn"][in_book], book.made_good_kn[in_book])
                speed_kn = np.where(bounded, speed_kn, np.nan)
                for kind in cases.keys() & {"calculated", "calculated_in_a_calm"}:
                    found[kind] |= _or_at_her_speed(found[kind], speed_kn, transport, cases[kind], settings)
            for kind, by_key in found.items():
                for key, values in by_key.items():
                    self._parts[key][kind].append((in_book, values))

    @property
    def keys(self) -> set[Key]:
        return set(self._parts)

    def mark(self, key: Key, found: Bools) -> None:
        """Set `found` for the reports that have the response at all."""
        for parts in self._parts.get(key, {}).values():
            for own, _ in parts:
                found[own] = True

    def values(self, key: Key, kind: str, rows: Ints | None = None) -> Floats:
        """For each report, `calculated` at the worst heading or `as_logged`. Both need a wind, if the response does.

        `rows` are the reports that are wanted, in order, if not all. They must hold all that `mark` sets.
        """
        return self._put(np.full(self._count if rows is None else len(rows), np.nan), key, kind, rows)

    def in_a_calm(self, key: Key, kind: str, rows: Ints | None = None) -> Floats:
        """The least that the response can have been: with no wind wherever the log leaves the wind's share open."""
        return self._put(self.values(key, kind, rows), key, f"{kind}_in_a_calm", rows)

    def bound(self, key: Key, rows: Ints | None = None) -> Floats:
        """The response as logged, or else at the worst heading. If no wind is logged, that of the waves alone."""
        kinds = ("as_logged", "calculated")
        return first_known(*(each(key, kind, rows) for kind in kinds for each in (self.values, self.in_a_calm)))

    def _put(self, values: Floats, key: Key, kind: str, rows: Ints | None) -> Floats:
        for own, part in self._parts.get(key, {}).get(kind, ()):
            values[own if rows is None or len(rows) == self._count else rows.searchsorted(own)] = part
        return values


def _has_any(values: Floats) -> bool:
    return not np.isnan(values).all()


def _only_bounded(found: Mapping[str, Known]) -> Bools:
    """The reports that give a judged response at the worst heading, and not as logged."""
    worst, logged = (found.get(f"{kind}_in_a_calm", found[kind]) for kind in ("calculated", "as_logged"))
    lacking = [np.isfinite(worst[key]) & np.isnan(logged.get(key, np.nan)) for key in worst if key[0] in _FROM_WAVES]
    return np.logical_or.reduce(lacking)


def _or_at_her_speed(
    at_design_speeds: Known, speed_kn: Floats, transport: Transport, sea_states: SeaStates, settings: Settings
) -> Known:
    """The judged responses at the worst heading: at the design speeds, or at her own where that is worse.

    A design takes her to slow down in a high sea. One who keeps her speed meets it harder, and more often.
    """
    bounds = {key: values.copy() for key, values in at_design_speeds.items() if key[0] in _FROM_WAVES}
    speed_kn = _SPEED_STEP_KN * np.rint(speed_kn / _SPEED_STEP_KN)
    for kept_kn in np.unique(speed_kn[speed_kn >= 0]).tolist():
        rows = np.flatnonzero(speed_kn == kept_kn)
        for response in responses(transport, replace(sea_states.take(rows), kept_speed_kn=kept_kn), settings):
            if (values := bounds.get(response.key)) is not None:
                sign = QUANTITIES[response.quantity].sign
                values[rows] = np.where(sign * response.values > sign * values[rows], response.values, values[rows])
    return bounds


def _in_one_condition(book: Logbook, chosen: Bools, transports: ByTrack) -> Iterator[tuple[Transport, Ints]]:
    """The `chosen` reports in groups that respond alike, each with the transport in the condition of their time."""
    rows = spans(book.track, len(transports))
    for transport, tracks in responding_alike(transports):
        own = rows_of([rows[track] for track in tracks])
        own = own[chosen[own]]
        for condition, held in transport.conditions_at(book.hours[own]):
            yield condition, own[held]


@dataclass(frozen=True, eq=False)
class Recomputations:
    counted: RecomputedResponses
    """From the values that count."""
    at_worst: RecomputedResponses
    """From the worst that they could be, where that differs."""
    from_other_seas: Bools
    """The reports that cover a long time, and whose motions are too large to come from their own waves."""
    of_waves_alone: RecomputedResponses
    """For those, without their motions."""

    def rows(self, key: Key) -> Ints:
        """The reports that have a response. Most loads are those of a few voyages."""
        found = np.zeros(len(self.from_other_seas), dtype=bool)
        for each in (self.counted, self.at_worst, self.of_waves_alone):
            each.mark(key, found)
        return np.flatnonzero(found)


def recompute(
    book: Logbook, worst_case: WorstCase, sensors: Sensors, transports: ByTrack, climate: Climate
) -> Recomputations | None:
    """The responses to the counted values and to the worst case. None if no voyage is declared."""
    if not any(transports):
        return None
    declared = np.array([each is not None for each in transports])[book.track]
    modelled = np.array([bool(each and each.motions) for each in transports])[book.track]
    for track, transport in enumerate(transports):
        if transport and transport.later:
            own = book.track == track
            modelled[own] = np.array([bool(each.motions) for each in transport.conditions])[book.condition[own] - 1]
    shared = _roundings(book) | dict(zip(SENSOR_PLACE, sensors.place_m.T, strict=True))
    counted, worst = book.conditions | shared, worst_case.conditions | shared
    # With nothing to calculate from, a sensor cannot say what another point felt. It can only raise a doubt.
    alone = np.isnan(np.where(modelled, counted[WAVES], counted["roll_max_deg"] + counted["pitch_max_deg"]))
    counted |= {name: np.where(alone, np.nan, counted[name]) for name in ACCELERATIONS}
    worst["sensor_alone"] = alone.astype(float)
    same = [np.isnan(worst[name]) | (worst[name] == counted[name]) for name in {WAVES, *COVERS[WAVES], *MAGNITUDES}]
    differs = declared & ~np.logical_and.reduce(same)
    usual = RecomputedResponses(book, counted, declared, transports, climate)
    other = book.interval_s > _LONG_INTERVAL * book.settings.design.sea_state_h * HOUR_S
    other &= np.logical_or.reduce(
        [counted[column] > _OTHER_SEAS * usual.values((name, ""), "as_logged") for name, column in _LARGEST.items()]
    )
    still = counted | dict.fromkeys(AMPLITUDES, np.full(len(book), np.nan))
    at_worst, unraised = (
        RecomputedResponses(book, *each, transports, climate) for each in ((worst, differs), (still, other))
    )
    return Recomputations(usual, at_worst, other, unraised)


def _roundings(book: Logbook) -> dict[str, Floats]:
    """For each motion, half the step in which each voyage's crew, or her instruments, log it."""
    log, found = 2 * book.track + book.measured, {}
    for motion in ("roll", "pitch", "heave"):
        columns = [book.usable[name] for name in AMPLITUDES if name.startswith(motion) and _has_any(book.usable[name])]
        step = np.full(len(book), _FINEST_STEP)
        for coarser in _STEPS if columns else ():
            between = np.logical_or.reduce([each / coarser > np.floor(each / coarser) for each in columns])
            step[np.bincount(log, between)[log] == 0] = coarser
        found[f"{motion}_rounding"] = step / 2
    return found
