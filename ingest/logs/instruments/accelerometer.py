"""One accelerometer's peaks as columns in m/s2. Its unit and its mounting show only in the file as a whole."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median_low

import numpy as np

from ....models.core.errors import InputError
from ....models.core.units import GRAVITY_MS2
from ....models.logs.columns import COLUMNS
from ...text.units import MS2_PER
from .interval import ChannelKind, Observation
from .statistics import CUT_OFF_HZ, Peaks

_HIGHEST_MS2 = COLUMNS["acceleration_y_max_ms2"].high
_HIGHEST_USUAL_MS2 = 2 * GRAVITY_MS2
"""No ship reaches this in one interval after another."""
_GRAVITY_WITHIN = 0.15
"""The share by which a vertical channel's level may differ from 1 g, for the sensor's error and the ship's heel."""
_EXACTLY_WITHIN = 0.04
_BIAS_MS2 = 0.5
_STEEPEST_LIST = math.sin(math.radians(30))
_STEADY_S = 60
"""Over less time than this, the waves do not average out."""
_LONGEST_STEP_S = 2.05
_NOISE = 0.03
"""A reading within this share of the filtered peak is that peak."""


@dataclass(frozen=True)
class Axis:
    name: str
    """In the file."""
    unit: str | None
    """A key of `MS2_PER`, if the file states one."""


@dataclass(frozen=True)
class _Level:
    """Where a channel lies at rest, and how far it usually swings, in the file's unit."""

    rest: float
    swing: float
    steady: bool
    """Whether the record is long enough for the waves to average out."""

    def gravity_unit(self, within: float) -> str | None:
        """The unit in which the level is 1 g."""
        errors = {unit: abs(abs(self.rest) * factor / GRAVITY_MS2 - 1) for unit, factor in MS2_PER.items()}
        unit = min((unit for unit in errors if unit != "cm/s2"), key=errors.__getitem__)  # Within 2% of milli-g.
        return unit if errors[unit] <= within and self.swing < 2 * abs(self.rest) else None

    def is_zero(self, factor: float) -> bool:
        return abs(self.rest) <= max(_BIAS_MS2 / factor, self.swing * (0.5 if self.steady else 2))


class Accelerometer:
    """Raises `InputError` for a sensor whose unit or mounting cannot be right."""

    def __init__(self, place: str, axes: Mapping[ChannelKind, Axis], observations: Sequence[Observation]) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._place, self._axes, self._observations = place, axes, observations
        self._peaks: dict[ChannelKind, list[Peaks]] = {
            kind: peaks for kind in axes if (peaks := [o.peaks[kind] for o in observations if kind in o.peaks])
        }
        self._levels: dict[ChannelKind, _Level] = {kind: _level(peaks) for kind, peaks in self._peaks.items()}
        shown = self._unit_shown_by_gravity()
        self._factors: dict[ChannelKind, float] = {
            kind: MS2_PER[axes[kind].unit or shown or "m/s2"] for kind in self._peaks
        }
        self._assumed: list[ChannelKind] = [kind for kind in self._peaks if not (axes[kind].unit or shown)]
        self._rest_ms2 = math.copysign(GRAVITY_MS2, self._levels["z"].rest) if shown else 0
        self._check_plausible()
        self._may_be_g = all(
            peak * GRAVITY_MS2 <= _HIGHEST_MS2
            for kind in self._assumed
            for peaks in self._peaks[kind]
            for peak in np.abs(peaks.smooth)
        )
        self._explain(shown)

    def _unit_shown_by_gravity(self) -> str | None:
        """None where no vertical channel carries gravity."""
        if "z" not in self._levels:
            return None
        axis, level = self._axes["z"], self._levels["z"]
        factor = MS2_PER[axis.unit or "m/s2"]
        if abs(abs(level.rest) * factor / GRAVITY_MS2 - 1) <= _GRAVITY_WITHIN:
            return axis.unit or "m/s2"
        shown = level.gravity_unit(_EXACTLY_WITHIN if level.is_zero(factor) else _GRAVITY_WITHIN)
        if shown and not axis.unit:
            return shown
        if level.is_zero(factor) and not (shown and level.swing < abs(level.rest) / 2):
            return None
        found = f'{self._place}: "{axis.name}" lies at {level.rest:.4g}{f" {axis.unit}" if axis.unit else ""} at rest'
        if shown:
            raise InputError(f"{found}, which is gravity in {shown}. If that is its unit, correct it on every axis.")
        raise InputError(
            f"{found}, where a vertical axis reads 1 g, or 0 with gravity removed. Export the accelerations in m/s2 "
            "or g, calibrated, and along the ship's axes: x along the deck, y across it and z normal to it."
        )

    def _check_plausible(self) -> None:
        for kind, level in self._levels.items():
            name, factor = self._axes[kind].name, self._factors[kind]
            assumed = kind in self._assumed
            if assumed and level.swing > _HIGHEST_USUAL_MS2:
                raise InputError(
                    f'{self._place}: "{name}" has no unit, and swings by {level.swing:.4g}, too much for m/s2 or g. '
                    f'Add the unit to its name, as in "{name} (mg)".'
                )
            tilted = abs(level.rest) * factor > _STEEPEST_LIST * GRAVITY_MS2 and not level.is_zero(factor)
            one_g = assumed and level.gravity_unit(_EXACTLY_WITHIN) and not self._is_the_list(level.rest)
            if kind != "z" and (tilted or one_g):
                raise InputError(
                    f'{self._place}: "{name}" lies at {level.rest:.4g} at rest, so gravity is on that axis and the '
                    "sensor is not mounted with z upright. Name the columns by the ship's axes (x along the deck, y "
                    "across it, z normal to it), each with its unit."
                )

    def _is_the_list(self, level_ms2: float) -> bool:
        """Whether the roll channel's steady list explains a level: 6 degrees give 1 m/s2, which looks like 1 g."""
        heels = [abs(each.values["heel_deg"]) for each in self._observations if "heel_deg" in each.values]
        share_ms2 = GRAVITY_MS2 * math.sin(math.radians(median_low(heels))) if heels else 0
        return abs(share_ms2 - abs(level_ms2)) < _BIAS_MS2

    def _explain(self, shown: str | None) -> None:
        for kind in self._peaks:
            axis = self._axes[kind]
            unit = axis.unit or (f"{shown}, as gravity shows" if shown else "m/s2")
            gravity = ", less 1 g" if kind == "z" and shown else ""
            self.notes.append(f'Acceleration {kind} is from "{axis.name}", in {unit}{gravity}.')
        if self._assumed:
            names = ", ".join(f'"{self._axes[kind].name}"' for kind in self._assumed)
            self.warnings.append(f"No unit is given for {names}: read in m/s2. Add the unit to each name.")
        empty = [f'"{axis.name}"' for kind, axis in self._axes.items() if kind not in self._peaks]
        if empty:
            self.warnings.append(f"No reading in {', '.join(empty)}.")

    def add_columns(self, least_samples: float, *, gives_heel: bool) -> None:
        """Adds the columns and their flags to each observation."""
        faults = 0
        for observation in self._observations:
            if series := observation.series:
                ms2 = {kind: series.ms2[kind] * factor for kind, factor in self._factors.items() if kind in series.ms2}
                in_doubt = frozenset(self._assumed if self._may_be_g else ())
                observation.series = replace(series, ms2=ms2, may_be_in_g=in_doubt)
            for kind, peaks in observation.peaks.items():
                columns = [f"acceleration_{kind}_max_ms2"]
                self._add_peak(observation, columns[0], kind, peaks)
                if kind == "y" and gives_heel and "heel_deg" not in observation.values and peaks.span_s >= _STEADY_S:
                    columns.append("heel_deg")
                    self._add_heel(observation, peaks.mean * self._factors[kind])
                if fault := self._fault(kind, peaks, least_samples):
                    observation.flag(columns, "sensor_fault", fault)
                    faults += 1
                elif peaks.frozen_s >= max(_STEADY_S, peaks.span_s / 2):
                    observation.flag(columns, "stuck", f"The reading did not change for {peaks.frozen_s:.0f} s.")
                if peaks.count < least_samples:
                    observation.flag(columns, "few_samples", f"Samples in the interval: {peaks.count}.")
                elif peaks.step_s > _LONGEST_STEP_S:
                    observation.flag(columns[:1], "few_samples", f"Samples are {peaks.step_s:.3g} s apart.")
        if faults:
            self.warnings.append(
                f"Accelerations left out, from a channel that was dead or out of position: {faults:,}."
            )

    def _rest(self, kind: ChannelKind, peaks: Peaks) -> float:
        """In m/s2. A logger may begin or cease to remove gravity within a file."""
        if kind != "z":
            return 0
        if peaks.span_s < _STEADY_S:
            return self._rest_ms2
        return min((-GRAVITY_MS2, 0, GRAVITY_MS2), key=lambda rest: abs(peaks.median * self._factors[kind] - rest))

    def _add_peak(self, observation: Observation, column: str, kind: ChannelKind, peaks: Peaks) -> None:
        """A fast sensor's spikes and vibration are only what the value could be. A slow one's spike may be real."""
        factor, rest = self._factors[kind], self._rest(kind, peaks)
        smooth, readings = float(np.abs(peaks.smooth * factor - rest).max()), np.abs(peaks.read * factor - rest)
        value = read = float(readings[readings <= _HIGHEST_MS2].max(initial=smooth))
        if read > smooth * (1 + _NOISE) and not peaks.is_flat:
            if peaks.is_fast:
                value = smooth
                why = f"It is {read:.3g} m/s2 with spikes and what is faster than {CUT_OFF_HZ} Hz."
                observation.flag([column], "spike", why, could_be=read)
            else:
                observation.flag([column], "spike", f"One sample stands out; the others reach {smooth:.3g} m/s2.")
        observation.values[column] = value
        if kind in self._assumed and self._may_be_g:
            why = f'"{self._axes[kind].name}" is read in m/s2, and may be in g.'
            observation.flag([column], "assumed_unit", why, could_be=min(read * GRAVITY_MS2, _HIGHEST_MS2))

    def _add_heel(self, observation: Observation, mean_ms2: float) -> None:
        def heel_deg(share_of_g: float) -> float:
            return round(math.degrees(math.asin(np.clip(share_of_g, -1, 1))), 6) + 0.0

        observation.values["heel_deg"] = heel_deg(mean_ms2 / GRAVITY_MS2)
        if "y" in self._assumed and self._may_be_g:
            why = f'"{self._axes["y"].name}" is read in m/s2, and may be in g.'
            observation.flag(["heel_deg"], "assumed_unit", why, could_be=abs(heel_deg(mean_ms2)))

    def _fault(self, kind: ChannelKind, peaks: Peaks, least_samples: float) -> str | None:
        name, level = self._axes[kind].name, peaks.median * self._factors[kind]
        if peaks.is_flat and (peaks.count >= least_samples or all(each.is_flat for each in self._peaks[kind])):
            return f'"{name}" reads {peaks.median:g} throughout.' if peaks.count > 1 else None
        allowed = 2 * _GRAVITY_WITHIN if kind == "z" else _STEEPEST_LIST
        if peaks.span_s >= _STEADY_S and abs(level - self._rest(kind, peaks)) > allowed * GRAVITY_MS2:
            return f'"{name}" lies at {level:.3g} m/s2, so the sensor is out of position.'
        return None


def _level(peaks: Sequence[Peaks]) -> _Level:
    """From the intervals in which the sensor lived, and that are long enough to show it, if there are any."""
    live = [each for each in peaks if not each.is_flat] or peaks
    chosen = [each for each in live if each.span_s >= _STEADY_S] or [max(live, key=lambda each: each.count)]
    rest = median_low([each.median for each in chosen])
    return _Level(rest, median_low([float(np.ptp(each.smooth)) / 2 for each in chosen]), chosen[0].span_s >= _STEADY_S)
