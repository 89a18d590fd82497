"""One interval's samples as one observation."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.units import HOUR_S
from ....models.logs.series import AccelerationSeries
from ....models.navigation.sphere import bearing_deg, distance_nm
from ....models.settings.logs import LogSettings
from . import statistics
from .statistics import Peaks, markers, peaks_of

ChannelKind = Literal[
    "position", "way", "heading", "yaw", "roll", "pitch", "heave", "roll_sides", "roll_period",
    "wind", "bow_wind", "apparent_wind", "x", "y", "z",
]  # fmt: skip
"""A sample is a time and two numbers:

- position: latitude and longitude; way: speed (kn) and course over the ground; heading: degrees true, and nothing;
- yaw: as heading, from a sensor that may give only the swing about the mean heading;
- roll_sides: an inclinometer's last roll to port and to starboard, from upright; roll_period: its period, and nothing;
- roll, pitch (degrees) and heave (m): the value, and 1 where the sensor reports reduced quality;
- x, y and z: an acceleration in the file's own unit, and nothing;
- the winds: speed (kn), and where it comes from. That is true for `wind`, and from the bow for the other two.
"""

MOTIONS: dict[ChannelKind, str] = {"roll": "deg", "pitch": "deg", "heave": "m"}
AXES: tuple[ChannelKind, ...] = ("x", "y", "z")
WINDS: tuple[ChannelKind, ...] = ("wind", "bow_wind", "apparent_wind")

_LEAST_SPEED_FOR_COURSE_KN = 1
"""Slower than this, a course over the ground is a drift or the receiver's noise, and does not show the heading."""
_LARGEST_YAW_DEG = 20
_LEG_S = 60


class Channel(NamedTuple):
    """Sensors are kept apart, since two that differ in their zero would together look like motion."""

    kind: ChannelKind
    sensor: str
    rank: int = 0
    """Of those that cover an interval, the lowest is taken."""


class Samples(NamedTuple):
    times: Floats
    first: Floats
    second: Floats


_NONE = Samples(np.empty(0), np.empty(0), np.empty(0))


class IntervalFlag(NamedTuple):
    column: str
    code: str
    detail: str
    could_be: float


@dataclass
class Observation:
    values: dict[str, float] = field(default_factory=dict)
    flags: list[IntervalFlag] = field(default_factory=list)
    peaks: dict[ChannelKind, Peaks] = field(default_factory=dict)
    """They become values once the file has shown their unit."""
    series: AccelerationSeries | None = None
    """If it is asked for. It is scaled with the peaks."""
    markers: int = 0
    """Accelerations that were a logger's mark for no value."""
    used: set[Channel] = field(default_factory=set)
    wind_lost: bool = False
    """There was apparent wind, and no speed of the ship to make it true."""

    def flag(self, columns: Iterable[str], code: str, detail: str, could_be: float = math.nan) -> None:
        self.flags += [IntervalFlag(column, code, detail, could_be) for column in columns]

    @property
    def is_empty(self) -> bool:
        return not self.peaks and all(np.isnan(value) for value in self.values.values())


def observe(channels: Mapping[Channel, Samples], settings: LogSettings) -> Observation:
    interval = _Interval(channels, settings)
    position, way, heading = interval.best("position"), interval.best("way"), interval.best("heading")
    course = _steered(way)
    if not len(heading.times):
        heading = _yaw_as_heading(interval.best("yaw"), statistics.mean_direction(course))
    values = interval.observation.values
    if len(position.times):
        values["lat"], values["lon"] = position.first[-1], position.second[-1]
    if (speeds := way.first[~np.isnan(way.first)]).size:
        values["speed_kn"] = speeds.mean()
    values["heading_deg"] = statistics.mean_direction(heading.first if len(heading.times) else course)
    motions = [interval.add_motion(kind, unit) for kind, unit in MOTIONS.items()]
    motions.append(interval.add_inclinometer(motions[0]))
    motions += [interval.add_acceleration(axis) for axis in AXES]
    wind = interval.add_wind(way if speeds.size else _way_between(position) or way, heading)
    for group in (motions, [wind], [position, way, heading]):
        if spans := [statistics.covered_s(s.times, settings.gap_seconds) for s in group if len(s.times) > 1]:
            values["interval_h"] = np.minimum(np.fmax.reduce(spans), settings.interval_minutes * 60) / HOUR_S
            break
    return interval.observation


def _steered(way: Samples) -> Floats:
    """The course, where it can stand for the heading."""
    return np.where(way.first < _LEAST_SPEED_FOR_COURSE_KN, np.nan, way.second)


def _way_between(fixes: Samples) -> Samples | None:
    """The speed and course from each fix to that a minute on. None if they are frozen, or too coarse to show a way."""
    times, lat, lon = fixes
    ends = np.searchsorted(times, times + _LEG_S)
    starts = np.flatnonzero(ends < len(times))
    ends = ends[starts]
    legs = (lat[starts], lon[starts], lat[ends], lon[ends])
    miles = distance_nm(*legs)
    steps = np.hypot(np.diff(lat), np.diff(lon))
    if not len(starts) or 2 * np.count_nonzero(steps) < len(steps):
        return None
    return Samples(
        (times[starts] + times[ends]) / 2, miles * HOUR_S / (times[ends] - times[starts]), bearing_deg(*legs)
    )


def _yaw_as_heading(yaw: Samples, course: float) -> Samples:
    """No samples if the yaw swings about zero, as a motion does, unless the ship is seen to go north."""
    swing = (yaw.first + 180) % 360 - 180
    is_motion = (yaw.first < 0).any() and abs(swing.mean()) < _LARGEST_YAW_DEG
    return _NONE if is_motion and not abs((course + 180) % 360 - 180) < _LARGEST_YAW_DEG else yaw


class _Interval:
    def __init__(self, channels: Mapping[Channel, Samples], settings: LogSettings) -> None:
        self.observation = Observation()
        self._channels = channels
        self._settings = settings

    def best(self, kind: ChannelKind) -> Samples:
        candidates = {channel: s for channel, s in self._channels.items() if channel.kind == kind}
        if kind in MOTIONS and len(candidates) > 1:
            # A sensor that is dead, or far slower than another, would show too little motion.
            candidates = {channel: s for channel, s in candidates.items() if np.ptp(s.first) > 0} or candidates
            slow = {channel for channel, s in candidates.items() if not statistics.follows_cycles(s.times)}
            candidates = {channel: s for channel, s in candidates.items() if channel not in slow} or candidates
        return self._choose(candidates)

    def _choose(self, candidates: Mapping[Channel, Samples]) -> Samples:
        """The sensor that covers most time. Among those that come close, the most direct, by rank, the fastest."""
        spans = {
            c: np.nan_to_num(statistics.covered_s(s.times, self._settings.gap_seconds)) for c, s in candidates.items()
        }
        close = [channel for channel, span in spans.items() if span >= 0.8 * max(spans.values())]
        if not close:
            return _NONE
        directness = {kind: index for index, kind in enumerate(WINDS)}
        chosen = min(close, key=lambda c: (directness.get(c.kind, 0), c.rank, -len(candidates[c].times), c))
        self.observation.used.add(chosen)
        return candidates[chosen]

    def add_motion(self, kind: ChannelKind, unit: str) -> Samples:
        samples = self.best(kind)
        if len(samples.times) < 2:
            return _NONE
        columns = (f"{kind}_{unit}", f"{kind}_significant_{unit}", f"{kind}_max_{unit}")
        self.observation.values.update(zip(columns, statistics.amplitudes(samples.first), strict=True))
        if kind == "roll":
            self.observation.values["heel_deg"] = round(float(samples.first.mean()), 6) + 0.0
            columns += ("heel_deg",)
        period = statistics.crossing_period_s(samples.times, samples.first)
        self.observation.values[f"{kind}_period_s"] = period
        if np.isnan(period):
            self.observation.flag((f"{kind}_period_s",), "no_period", "Too few cycles, or too few samples in a cycle.")
        self._flag_if_few(columns, samples)
        if reduced := int(np.count_nonzero(samples.second == 1)):
            self.observation.flag(
                columns, "source_doubtful", f"The sensor reports reduced quality for {reduced:,} samples."
            )
        return samples

    def add_inclinometer(self, roll: Samples) -> Samples:
        """The amplitudes and period that an inclinometer states, where `roll` is sampled too seldom to show them."""
        if statistics.follows_cycles(roll.times) or not len((sides := self.best("roll_sides")).times):
            return _NONE
        observation, swings = self.observation, (sides.first + sides.second) / 2
        heel = float(np.mean(sides.second - sides.first)) / 2
        largest = max(sides.first.max() + heel, sides.second.max() - heel, np.abs(roll.first - heel).max(initial=0))
        periods = self.best("roll_period").first
        stated = {
            "roll_deg": float(swings.mean()),
            "roll_significant_deg": math.sqrt(2 * np.mean(swings**2)),
            "roll_max_deg": float(largest),
            "heel_deg": heel,
            "roll_period_s": float(np.median(periods[periods > 0])) if periods.any() else math.nan,
        }
        observation.values |= stated
        observation.flags = [flag for flag in observation.flags if flag.column not in stated]
        self._flag_if_few(("roll_deg", "roll_significant_deg", "roll_max_deg"), sides)
        return sides

    def add_acceleration(self, axis: ChannelKind) -> Samples:
        samples = self.best(axis)
        if len(samples.times):
            marked = markers(samples.first, vertical=axis == "z")
            self.observation.markers += int(np.count_nonzero(marked))
            samples = Samples(*(part[~marked] for part in samples))
        if len(samples.times):
            self.observation.peaks[axis] = peaks_of(samples.times, samples.first)
        return samples

    def add_wind(self, way: Samples, heading: Samples) -> Samples:
        winds = {c: self._true(c.kind, s, way, heading) for c, s in self._channels.items() if c.kind in WINDS}
        samples = self._choose({channel: s for channel, s in winds.items() if len(s.times)})
        self.observation.wind_lost = bool(winds) and not len(samples.times)
        if len(samples.times):
            self.observation.values |= {
                "wind_speed_kn": float(samples.first.mean()),
                "wind_max_kn": statistics.highest_minute(samples.times, samples.first),
                "wind_from_deg": statistics.mean_direction(samples.second, samples.first),
            }
            self._flag_if_few(("wind_speed_kn", "wind_max_kn"), samples)
        return samples

    def _true(self, kind: ChannelKind, wind: Samples, way: Samples, heading: Samples) -> Samples:
        if kind == "wind":
            return wind
        times, speed, angle = wind
        gap_s = self._settings.gap_seconds
        course = statistics.nearest(times, way.times, way.second, gap_s)
        bow = statistics.nearest(times, heading.times, heading.first, gap_s)
        bow = np.where(np.isnan(bow), statistics.nearest(times, way.times, _steered(way), gap_s), bow)
        if kind == "apparent_wind":
            ship_speed = statistics.nearest(times, way.times, way.first, gap_s)
            speed, angle = statistics.true_wind(speed, angle, ship_speed, np.nan_to_num(course - bow))
        known = ~np.isnan(speed)
        return Samples(times[known], speed[known], (bow + angle)[known])

    def _flag_if_few(self, columns: tuple[str, ...], samples: Samples) -> None:
        if len(samples.times) < self._settings.least_samples:
            self.observation.flag(columns, "few_samples", f"Samples in the interval: {len(samples.times)}.")
