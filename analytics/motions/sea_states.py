"""The sea states in which responses are computed: a design's, or those that a log reports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...models.core.arrays import Floats, Ints
from ...models.core.units import HOUR_S
from ...models.logs.columns import WAVE_SYSTEMS
from ...models.seakeeping.wave_systems import WaveSystems, relative_heading
from ...models.settings.design import DesignSettings

Reports = pd.DataFrame | Mapping[str, Floats]
"""The log's columns by name. One that is missing is unknown. Arrays are much quicker to ask for a column."""

if TYPE_CHECKING:
    from ...models.seakeeping.sea_search import SeaSearch

Details = dict[str, NDArray[Any]]
"""What explains a design value, such as `heading_deg`, with a value for each sea state."""

Warnings = dict[str, Any]
"""Sentences for the user, each with a mask of the sea states that it is about, or None for all."""


@dataclass(frozen=True, eq=False)
class SeaStates:
    """Waves and wind that one transport meets. Each array has a row for each sea state; NaN is unknown."""

    kind: Literal["design", "calculated", "as_logged"]
    """`design` and `calculated` take the worst heading; `as_logged` takes what `reports` says."""
    hs_m: Floats
    mean_periods_s: Floats
    """The likely mean periods (T1), a column each, padded with NaN."""
    duration_s: Floats
    wind_10min_kn: Floats
    wind_1min_kn: Floats
    reports: Reports | None = None
    """The log's columns, unless the kind is `design`. Values that are left out are blank, and so is a swell
    that copies the sea, and the sea and swell where a total is used alone."""
    search: "SeaSearch | None" = None
    """The seas that a design tries beyond `mean_periods_s`."""
    as_paper: bool = False
    """Whether a design takes Van Hoorn's few headings, and not all."""
    heading_deg: Floats | None = None
    speed_kn: Floats | None = None
    """With these two, a `calculated` sea of one period is met at that relative heading, from the worse side."""
    kept_speed_kn: float | None = None
    """The speed at every heading and height, in place of the design speeds. The sea is then spread as a logged one."""

    @classmethod
    def of_climate(cls, hs_m: Floats, mean_periods_s: Floats, wind_kn: Floats, settings: DesignSettings) -> Self:
        """Design sea states of the standard duration and gust factor."""
        duration_s, gust_kn = np.full(len(hs_m), settings.sea_state_h * HOUR_S), wind_kn * settings.gust_factor
        return cls("design", hs_m, mean_periods_s, duration_s, wind_kn, gust_kn, as_paper=settings.as_paper)

    @property
    def weather(self) -> dict[str, Floats]:
        """The values of the weather's own quantities, by name."""
        return {"wave_height": self.hs_m, "wind_speed": self.wind_10min_kn, "wind_max": self.wind_1min_kn}

    def take(self, rows: Ints) -> Self:
        """Those of the sea states. A design's search belongs to one loading condition, and cannot be taken."""
        assert self.search is None
        arrays = {name: values[rows] for name, values in vars(self).items() if isinstance(values, np.ndarray)}
        reports = None if self.reports is None else {name: values[rows] for name, values in self.columns().items()}
        return replace(self, **arrays, reports=reports)

    def columns(self) -> dict[str, NDArray[Any]]:
        """All that the reports have."""
        return {} if self.reports is None else {str(name): np.asarray(own) for name, own in self.reports.items()}

    def filled(self, value: float | str | None = np.nan) -> NDArray[Any]:
        """An array with the same value for each sea state."""
        return np.full(len(self.hs_m), value, dtype=float if isinstance(value, int | float) else object)

    def logged(self, column: str) -> Floats:
        """A column of the reports; NaN where there is no such column, or no reports."""
        if self.reports is None or column not in self.reports:
            return self.filled()
        return logged_column(self.reports, column)


def logged_column(reports: Reports, name: str) -> Floats:
    if isinstance(reports, pd.DataFrame):
        return reports[name].to_numpy(float, na_value=np.nan) if name in reports else np.full(len(reports), np.nan)
    return np.asarray(reports[name], float) if name in reports else np.full(len(next(iter(reports.values()))), np.nan)


def logged_from_deg(reports: Reports, system: str) -> Floats:
    """A wave system's direction. A wind sea with none takes the wind's, as in the WMO's codes."""
    from_deg = logged_column(reports, f"{system}_from_deg")
    if system == "sea" and (missing := np.isnan(from_deg)).any():
        return np.where(missing, logged_column(reports, "wind_from_deg"), from_deg)
    return from_deg


def main_heading_deg(reports: Reports) -> Floats:
    """The relative heading of the highest wave system, from 0 to 180. The view `observations` has the same."""
    heights = np.array([logged_column(reports, f"{system}_height_m") for system in WAVE_SYSTEMS])
    directions = np.array([logged_from_deg(reports, system) for system in WAVE_SYSTEMS])
    total = WAVE_SYSTEMS.index("total")
    heights[total] = np.where(np.isnan(directions[total]), np.nan, heights[total])
    highest = np.nan_to_num(heights, nan=-np.inf).argmax(axis=0), np.arange(heights.shape[1])
    both = np.array([directions[highest] + 0 * heights[highest], logged_column(reports, "heading_deg")])
    from_deg, heading_deg = np.where((both >= 0) & (both <= 360), both, np.nan)
    return np.abs(np.abs(from_deg - heading_deg) - 180)


def logged_systems(reports: Reports) -> WaveSystems:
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
