"""One ship in a set of situations: the amplitudes of any response, and what to warn of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....models.records.arrays import Bools, Floats, Ints
from ....models.records.columns import WAVE_SYSTEMS
from ....models.records.distinct import distinct_rows
from ....models.records.settings.motions import MotionSettings
from ....models.seakeeping.channels import Channels, Mode
from ....models.seakeeping.motions import Motions
from ....models.seakeeping.rao_set import HEAVE, LEAST_ENCOUNTER_RAD_S, PITCH, ROLL, encounter_frequency
from ....models.seakeeping.rao_table import DOFS
from ....models.seakeeping.spectra import Spectrum
from ....models.seakeeping.statistics import (
    Amplitudes,
    WaveSystems,
    amplitudes_in,
    design_speed_kn,
    relative_heading,
    worst_amplitudes,
)
from ..situations import Situations

Warnings = dict[str, Any]
"""Sentences, each with a mask of the situations that it is about, or None for all."""

_MOST_ENERGY_BELOW, _MOST_ENERGY_ABOVE = 0.05, 0.5
"""The shares of a sea's energy that may lie beyond the RAOs' frequencies without a warning."""


@dataclass(frozen=True, eq=False)
class Seaway:
    motions: Motions
    situations: Situations
    settings: MotionSettings

    def amplitudes(
        self,
        channels: Channels,
        headings_deg: Sequence[float] | None = None,
        *,
        rows: Bools | None = None,
        damping_factor: float = 1,
    ) -> Amplitudes:
        """As logged, or else the worst of the headings, which are by default those for accelerations."""
        raos, situations = self.motions.rao_set, self.situations
        if situations.kind == "as_logged":
            every, speed_kn = self._logged
            own = slice(None) if rows is None else rows
            systems = WaveSystems(every.hs_m[own], every.mean_period_s[own], every.heading_deg[own])
            duration_s = situations.duration_s[own]
            return amplitudes_in(
                raos, channels, systems, speed_kn=speed_kn[own], duration_s=duration_s, settings=self.settings
            )
        distinct, which = self._distinct_seas if rows is None else (rows, slice(None))
        worst = worst_amplitudes(
            raos,
            channels,
            hs_m=situations.hs_m[distinct],
            mean_periods_s=situations.mean_periods_s[distinct],
            duration_s=situations.duration_s[distinct],
            headings_deg=headings_deg or self.settings.headings_deg,
            settings=self.settings,
            damping_factor=damping_factor,
        )
        return Amplitudes(*(values[which] for values in vars(worst).values()))

    def headings_for(self, mode: int) -> tuple[float, ...]:
        chosen = {ROLL: self.settings.roll_headings_deg, PITCH: self.settings.pitch_headings_deg}
        return chosen.get(mode, self.settings.headings_deg)

    def mode(self, mode: int) -> Amplitudes:
        """Of one degree of freedom, in metres or radians."""
        if mode not in self._modes:
            self._modes[mode] = self.amplitudes(Mode(mode), self.headings_for(mode))
        return self._modes[mode]

    def governing(self, amplitudes: Amplitudes, channel: int = 0) -> dict[str, NDArray[Any]]:
        """The details that explain a design value."""
        if self.situations.kind != "design":
            return {}
        return {
            "heading_deg": amplitudes.heading_deg[:, channel],
            "period_s": amplitudes.wave_period_s[:, channel],
            "speed_kn": amplitudes.speed_kn[:, channel],
            "response_period_s": amplitudes.crossing_period_s[:, channel],
        }

    def warnings(self, amplitudes: Amplitudes, mode: int = HEAVE, name: str | None = None) -> Warnings:
        """Where the RAOs do not reach the sea's frequencies, the ship's speed or the headings of that mode."""
        found = self._range_warnings | self._speed_warnings(self.headings_for(mode))
        if self.situations.kind != "as_logged":
            lost = np.isnan(amplitudes.extreme[:, 0]) & self._sea_is_known
            headings = ", ".join(f"{heading:g}" for heading in self.headings_for(mode))
            found[
                f"The RAOs do not cover the wave headings of {headings} degrees, so {name or DOFS[mode]} is unknown. "
                "Add those headings, or choose others under [motions] in the settings."
            ] = lost
        return {sentence: rows for sentence, rows in found.items() if rows is None or rows.any()}

    @cached_property
    def _modes(self) -> dict[int, Amplitudes]:
        return {}

    @cached_property
    def _distinct_seas(self) -> tuple[Ints, Ints]:
        """Crews log round heights at fixed hours, so few sea states differ."""
        situations = self.situations
        return distinct_rows(situations.hs_m, situations.duration_s, *situations.mean_periods_s.T)

    @cached_property
    def _logged(self) -> tuple[WaveSystems, Floats]:
        assert self.situations.reports is not None
        return _logged_systems(self.situations.reports), logged_column(self.situations.reports, "speed_kn")

    @cached_property
    def _sea_is_known(self) -> Bools:
        situations = self.situations
        return np.isfinite(situations.hs_m + situations.duration_s) & (situations.mean_periods_s > 0).any(axis=1)

    @cached_property
    def _range_warnings(self) -> Warnings:
        low, high = self.motions.rao_set.omega_rad_s[[0, -1]]
        spectrum = Spectrum.chosen(self.settings)
        shortest_s = spectrum.period_with_share_below(1 - _MOST_ENERGY_ABOVE, high)
        longest_s = spectrum.period_with_share_below(_MOST_ENERGY_BELOW, low)
        periods_s = self.situations.mean_periods_s
        if self.situations.kind == "as_logged":
            systems = self._logged[0]
            periods_s = np.where(systems.hs_m > 0, systems.mean_period_s, np.nan)
        outcome = "of its energy beyond them, so the response may be too low. Extend the RAOs."
        return {
            f"The RAOs end at {high:.3g} rad/s. A sea with a mean period under {shortest_s:.1f} s has over "
            f"{_MOST_ENERGY_ABOVE:.0%} {outcome}": (periods_s < shortest_s).any(axis=1),
            f"The RAOs start at {low:.3g} rad/s. A sea with a mean period over {longest_s:.1f} s has over "
            f"{_MOST_ENERGY_BELOW:.0%} {outcome}": (periods_s > longest_s).any(axis=1),
        }

    def _speed_warnings(self, headings_deg: Sequence[float]) -> Warnings:
        raos = self.motions.rao_set
        if raos.any_speed:
            return self._pace_warning(headings_deg)
        if self.situations.kind == "as_logged":
            wanted = self._logged[1][:, None]
        else:
            wanted = design_speed_kn(self.situations.hs_m[:, None], np.array(headings_deg), self.settings)
        speeds = ", ".join(f"{speed:.3g}" for speed in raos.speeds_kn)
        lacking = (np.abs(raos.speed_used(wanted) - wanted) > 0.5).any(axis=1) & ~np.isnan(self.situations.hs_m)
        return {f"The RAOs are for {speeds} kn only: the nearest speed stands in for the ship's.": lacking}

    def _pace_warning(self, headings_deg: Sequence[float]) -> Warnings:
        sentence = "The ship keeps pace with a following sea, or overtakes it. Strip theory is unreliable there."
        if self.situations.kind == "as_logged":
            return {sentence: self._keeps_pace_as_logged}
        if not (following := [heading for heading in headings_deg if heading < 90]):
            return {}
        heading_deg = np.array(following)[:, None, None]
        speed_kn = design_speed_kn(self.situations.hs_m, heading_deg, self.settings)
        return {sentence: self._keeps_pace(self.situations.mean_periods_s.T, heading_deg, speed_kn).any(axis=(0, 1))}

    @cached_property
    def _keeps_pace_as_logged(self) -> NDArray[Any]:
        systems, speed_kn = self._logged
        slow = self._keeps_pace(systems.mean_period_s.T, systems.heading_deg.T, speed_kn)
        return np.asarray((slow & (systems.hs_m.T > 0)).any(axis=0))

    def _keeps_pace(self, period_s: Floats, heading_deg: Floats, speed_kn: Floats) -> Bools:
        met = encounter_frequency(math.tau / np.where(period_s > 0, period_s, np.nan), heading_deg, speed_kn)
        return met < LEAST_ENCOUNTER_RAD_S


_latest: list[Seaway] = []


def seaway(motions: Motions, situations: Situations, settings: MotionSettings) -> Seaway:
    """The quantities of one transport are computed in turn, and share this."""
    for last in _latest.copy():
        if last.motions is motions and last.situations is situations and last.settings is settings:
            return last
    _latest[:] = [new := Seaway(motions, situations, settings)]
    return new


def logged_column(reports: pd.DataFrame, name: str) -> Floats:
    return reports[name].to_numpy(float, na_value=np.nan) if name in reports else np.full(len(reports), np.nan)


def logged_from_deg(reports: pd.DataFrame, system: str) -> Floats:
    """A wind sea with no direction comes from where the wind does, as in the WMO's codes."""
    from_deg = logged_column(reports, f"{system}_from_deg")
    if system == "sea" and (missing := np.isnan(from_deg)).any():
        return np.where(missing, logged_column(reports, "wind_from_deg"), from_deg)
    return from_deg


def _logged_systems(reports: pd.DataFrame) -> WaveSystems:
    """The sea and the swells, or else the total. A logged period is taken as the mean period.

    Anything that is missing from a system with a height leaves the sea state unknown.
    """
    heights = {system: logged_column(reports, f"{system}_height_m") for system in WAVE_SYSTEMS}
    total = heights.pop("total")
    no_parts = np.isnan(list(heights.values())).all(axis=0)
    heights = {system: np.fmax(height, 0) for system, height in heights.items()}
    heights["total"] = np.where(no_parts, total, 0)
    present = [system for system, height in heights.items() if height.any()] or ["sea"]
    directions = {system: logged_from_deg(reports, system) for system in present}
    return WaveSystems(
        hs_m=np.array([heights[system] for system in present]).T,
        mean_period_s=np.array([logged_column(reports, f"{system}_period_s") for system in present]).T,
        heading_deg=relative_heading(
            ship_heading_deg=logged_column(reports, "heading_deg"), waves_from_deg=np.array(list(directions.values()))
        ).T,
    )
