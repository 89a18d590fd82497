"""One ship in a set of sea states: the amplitudes of any response, and the warnings that go with them."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...models.core.arrays import Bools, Floats, Ints, distinct_rows
from ...models.seakeeping.channels import Accelerations, Channels, Mode, Modes
from ...models.seakeeping.rao_set import (
    HEAVE,
    LEAST_ENCOUNTER_RAD_S,
    MOST_ENERGY_ABOVE,
    MOST_ENERGY_BELOW,
    PITCH,
    ROLL,
    SAME_SPEED_KN,
    Motions,
    encounter_frequency,
)
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.sea_search import BEAM, BEAM_TO_HEAD, HEAD, Headings, Trials, coverage
from ...models.seakeeping.spectra import Spectrum
from ...models.seakeeping.statistics import (
    Amplitudes,
    amplitudes_at,
    amplitudes_in,
    design_speed_kn,
    speed_band,
    worst_amplitudes,
)
from ...models.seakeeping.wave_systems import WaveSystems
from ...models.settings.engineering import MotionSettings
from .sea_states import Details, SeaStates, Warnings, logged_systems
from .sweeps import HeadingChoice, Sweep, sweep


@dataclass(frozen=True, eq=False)
class Seaway:
    motions: Motions
    sea_states: SeaStates
    settings: MotionSettings
    _found: dict[Hashable, Amplitudes] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.sea_states.kept_speed_kn is not None:
            own = self.settings.at_speed(self.sea_states.kept_speed_kn)
            object.__setattr__(self, "settings", own.model_copy(update={"spreading": True}))

    def amplitudes(
        self,
        channels: Channels,
        choice: HeadingChoice | None = None,
        *,
        rows: Bools | None = None,
        damping_factor: float = 1,
        by_mean: bool = False,
    ) -> Amplitudes:
        """The amplitudes as logged, or else in the worst sea and heading. The default choice is for accelerations."""
        raos, sea_states = self.motions.rao_set, self.sea_states
        if sea_states.kind == "as_logged":
            every, speed_kn = self._logged
            own = slice(None) if rows is None else rows
            systems = WaveSystems(every.hs_m[own], every.mean_period_s[own], every.heading_deg[own])
            duration_s = sea_states.duration_s[own]
            return amplitudes_in(
                raos, channels, systems, speed_kn=speed_kn[own], duration_s=duration_s, settings=self.settings
            )
        if sea_states.heading_deg is not None and sea_states.speed_kn is not None:
            own = slice(None) if rows is None else rows
            sea = WaveSystems(sea_states.hs_m[own], sea_states.mean_periods_s[own, 0], sea_states.heading_deg[own])
            speed_kn, duration_s = sea_states.speed_kn[own], sea_states.duration_s[own]
            return amplitudes_at(raos, channels, sea, speed_kn=speed_kn, duration_s=duration_s, settings=self.settings)
        distinct, which = self._distinct_seas if rows is None else (rows, np.arange(rows.sum()))
        trials = self._distinct_trials if rows is None else self.trials(rows)
        worst_of = partial(
            worst_amplitudes,
            raos,
            hs_m=trials.hs_m,
            mean_periods_s=trials.mean_periods_s,
            speed_bands=trials.speed_bands,
            duration_s=sea_states.duration_s[distinct],
            settings=self.settings,
            damping_factor=damping_factor,
            by_mean=by_mean,
        )
        headings = self.sweep(choice, as_motion=isinstance(channels, Mode | Modes) and choice is not None)
        worst = worst_of(channels, headings_deg=headings.searched)
        if isinstance(channels, Accelerations) and headings.from_ahead:
            mirrored = replace(channels, arm_m=self.motions.mirrored(channels.arm_m))
            ahead = worst_of(mirrored, headings_deg=[180 - each for each in headings.from_ahead])
            worst = worst.or_worse(replace(ahead, heading_deg=(180 - ahead.heading_deg) % 360))
        return worst.take(which) if sea_states.kind == "design" else worst.sizes_at(which)

    def sweep(self, choice: HeadingChoice | None = None, *, as_motion: bool = False) -> Sweep:
        """The headings to search, by default those for accelerations."""
        choice = choice or self.choice_for(HEAVE)
        return sweep(self.sea_states, choice, coverage(self.motions.rao_set, self.settings), as_motion=as_motion)

    def choice_for(self, mode: int) -> HeadingChoice:
        own = {ROLL: (self.settings.roll_headings_deg, BEAM), PITCH: (self.settings.pitch_headings_deg, HEAD)}
        return HeadingChoice(*own.get(mode, (self.settings.headings_deg, BEAM_TO_HEAD)))

    def mode(self, mode: int, *, by_mean: bool = False) -> Amplitudes:
        """The amplitudes of one degree of freedom, in metres or radians."""
        return self._with_its_like(mode, as_motion=True, by_mean=by_mean)

    def accelerations(self, arm_m: tuple[float, float, float]) -> Amplitudes:
        """Those at a point, which several checks may ask for."""
        if arm_m not in self._found:
            self._found[arm_m] = self.amplitudes(Accelerations(arm_m))
        return self._found[arm_m]

    def _with_its_like(self, mode: int, *, as_motion: bool, by_mean: bool = False) -> Amplitudes:
        """Roll, pitch and heave are computed together, as far as they take the same headings and damping."""
        raos = self.motions.rao_set

        def treatment(each: int) -> Hashable:
            is_searched = as_motion and self.sea_states.kind != "as_logged"
            headings = self.sweep(self.choice_for(each), as_motion=True).searched if is_searched else ()
            return headings, bool(Mode(each).feels_roll and raos.resonance and not raos.resonance.is_linear)

        if (mode, as_motion, by_mean) not in self._found:
            others = [
                each for each in (HEAVE, ROLL, PITCH) if each in raos.modes and treatment(each) == treatment(mode)
            ]
            alike = tuple(sorted({mode, *others}))
            channels, choice = Modes(alike) if len(alike) > 1 else Mode(mode), self.choice_for(mode)
            found = self.amplitudes(channels, choice if as_motion else None, by_mean=by_mean)
            self._found.update({(each, as_motion, by_mean): found.channel(place) for place, each in enumerate(alike)})
        return self._found[mode, as_motion, by_mean]

    def mode_in_loads(self, mode: int) -> Amplitudes:
        """The amplitudes to use where a load treats the mode as a harmonic motion of `harmonic_period_s`."""
        if self.sea_states.kind == "calculated":
            return self._with_its_like(mode, as_motion=False)
        own = self.mode(mode)
        return replace(own, harmonic_period_s=own.crossing_period_s) if self.sea_states.as_paper else own

    def governing(self, amplitudes: Amplitudes, channel: int | Ints = 0) -> Details:
        """The details that explain a design value, from one channel or from one for each sea state."""
        if self.sea_states.kind != "design":
            return {}
        at = np.arange(len(amplitudes.extreme)), channel
        details = {
            "heading_deg": amplitudes.heading_deg[at],
            "period_s": amplitudes.wave_period_s[at],
            "speed_kn": amplitudes.speed_kn[at],
            "hs_m": amplitudes.hs_m[at],
            "response_period_s": amplitudes.crossing_period_s[at],
        }
        wanted_kn = amplitudes.wanted_speed_kn[at]
        if (substituted := np.abs(details["speed_kn"] - wanted_kn) > SAME_SPEED_KN).any():
            details["in_place_of_kn"] = np.where(substituted, wanted_kn, np.nan)
        return details

    def heading_details(self, mode: int = HEAVE) -> Details:
        """The headings that the RAOs lack, as a detail of a design value."""
        missing = self.sweep(self.choice_for(mode), as_motion=True).missing
        if self.sea_states.kind != "design" or not missing:
            return {}
        return {"headings_not_in_raos": self.sea_states.filled(missing)}

    def warnings(self, amplitudes: Amplitudes, mode: int = HEAVE, name: str | None = None) -> Warnings:
        """Warnings that the RAOs do not cover the sea's frequencies, the ship's speed or the headings.

        They are about that mode, unless the `name` of a response that follows from the motions is given.
        """
        headings = self.sweep(self.choice_for(mode), as_motion=name is None)
        found = self._range_warnings | self._speed_warnings(amplitudes, headings.searched)
        if self.sea_states.kind != "as_logged":
            lost = np.isnan(amplitudes.extreme[:, 0])
            within_range = ~np.any(list(self._range_warnings.values()), axis=0)
            found[headings.why_unknown(name or DOFS[mode])] = lost & self._sea_is_known & within_range
            found |= dict.fromkeys(headings.warnings(), ~lost)
        return {sentence: rows for sentence, rows in found.items() if rows is None or rows.any()}

    @cached_property
    def periods_s(self) -> Floats:
        """The mean periods of each sea state at its own height, with the ends of their range."""
        own, search = self.sea_states.mean_periods_s, self.sea_states.search
        return own if search is None else np.column_stack([own, search.period_range_s])

    def trials(self, rows: Bools | Ints) -> Trials:
        """The seas to search for those sea states."""
        sea_states = self.sea_states
        if sea_states.search:
            every = sea_states.search.trials(sea_states.hs_m, sea_states.mean_periods_s, self.settings)
            return Trials(*(values[rows] for values in vars(every).values()))
        hs_m, periods_s = sea_states.hs_m[rows, None], sea_states.mean_periods_s[rows]
        return Trials(*np.broadcast_arrays(hs_m, periods_s, speed_band(hs_m, self.settings)))

    @cached_property
    def _distinct_trials(self) -> Trials:
        return self.trials(self._distinct_seas[0])

    @cached_property
    def _distinct_seas(self) -> tuple[Ints, Ints]:
        """The distinct sea states, and which of them each row is. Crews log round figures, so there are few."""
        sea_states = self.sea_states
        if sea_states.search:
            return np.arange(len(sea_states.hs_m)), np.arange(len(sea_states.hs_m))
        return distinct_rows(sea_states.hs_m, sea_states.duration_s, *sea_states.mean_periods_s.T)

    @cached_property
    def _logged(self) -> tuple[WaveSystems, Floats]:
        assert self.sea_states.reports is not None
        return logged_systems(self.sea_states.reports), self.sea_states.logged("speed_kn")

    @cached_property
    def _sea_is_known(self) -> Bools:
        sea_states = self.sea_states
        return np.isfinite(sea_states.hs_m + sea_states.duration_s) & (sea_states.mean_periods_s > 0).any(axis=1)

    @cached_property
    def _range_warnings(self) -> Warnings:
        raos = self.motions.rao_set
        low, high = raos.open_below_rad_s, raos.open_above_rad_s
        if not (low or high):
            return {}
        shortest_s, longest_s = raos.known_periods_s(Spectrum.chosen(self.settings))
        periods_s = self.periods_s
        if self.sea_states.kind == "as_logged":
            systems = self._logged[0]
            periods_s = np.where(systems.hs_m > 0, systems.mean_period_s, np.nan)
        found, outcome = {}, "so the motions in it are unknown. Extend the RAOs."
        if high:
            found[
                f"The RAOs end at {high:.3g} rad/s, before the motions have died away. A sea with a mean period under "
                f"{shortest_s:.1f} s has over {MOST_ENERGY_ABOVE:.0%} of its energy beyond them, {outcome}"
            ] = (periods_s < shortest_s).any(axis=1)
        if low:
            found[
                f"The RAOs start at {low:.3g} rad/s, past a resonance. A sea with a mean period over "
                f"{longest_s:.1f} s has over {MOST_ENERGY_BELOW:.0%} of its energy beyond them, {outcome}"
            ] = (periods_s > longest_s).any(axis=1)
        return found

    def _speed_warnings(self, amplitudes: Amplitudes, headings_deg: Headings) -> Warnings:
        raos = self.motions.rao_set
        if raos.any_speed:
            return self._pace_warning(amplitudes)
        if self.sea_states.kind == "as_logged":
            wanted = self._logged[1][:, None]
        else:
            # The headings of one sector share their speed.
            sectors = {abs(heading - 90) <= self.settings.beam_sector_deg: heading for heading in headings_deg}
            wanted = design_speed_kn(self.sea_states.hs_m[:, None], np.array([*sectors.values()]), self.settings)
        speeds = ", ".join(f"{speed:.3g}" for speed in raos.speeds_kn)
        lacking = (np.abs(raos.speed_used(wanted) - wanted) > SAME_SPEED_KN) & ~np.isnan(self.sea_states.hs_m[:, None])
        between = (raos.speeds_kn[0] < wanted) & (wanted < raos.speeds_kn[-1])
        opening = f"The RAOs are for {speeds} kn only"
        return {
            f"{opening}: the worse of the speeds on either side stands in for the ship's.": (lacking & between).any(1),
            f"{opening}: the nearest speed stands in for the ship's.": (lacking & ~between).any(axis=1),
        }

    def _pace_warning(self, amplitudes: Amplitudes) -> Warnings:
        sentence = "The ship keeps pace with a following sea, or overtakes it. Strip theory is unreliable there."
        if self.sea_states.kind == "as_logged":
            return {sentence: self._keeps_pace_as_logged}
        if self.sea_states.kind == "calculated":
            return {}
        slow = self._keeps_pace(amplitudes.wave_period_s, amplitudes.heading_deg, amplitudes.speed_kn)
        return {sentence: slow.any(axis=1)}

    @cached_property
    def _keeps_pace_as_logged(self) -> NDArray[Any]:
        systems, speed_kn = self._logged
        slow = self._keeps_pace(systems.mean_period_s.T, systems.heading_deg.T, speed_kn)
        return np.asarray((slow & (systems.hs_m.T > 0)).any(axis=0))

    def _keeps_pace(self, period_s: Floats, heading_deg: Floats, speed_kn: Floats) -> Bools:
        met = encounter_frequency(math.tau / np.where(period_s > 0, period_s, np.nan), heading_deg, speed_kn)
        return met < LEAST_ENCOUNTER_RAD_S
