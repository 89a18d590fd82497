"""The design seas of one transport, as her method has them searched."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Floats, Ints
from ...models.core.units import HOUR_S
from ...models.design.van_hoorn import equally_rare_height_m, period_range_s
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.sea_search import SeaSearch
from ...models.seakeeping.spectra import Spectrum
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ..motions.sea_states import SeaStates


@dataclass(frozen=True, eq=False)
class DesignSeas:
    """Each array has a row for each design sea."""

    hs_m: Floats
    mean_periods_s: Floats
    """The likely or the approved ones, padded with NaN."""
    area: Ints
    """With the month, the climate that gives the range of periods. `NO_AREA` where approved periods stand."""
    month: Ints
    paper_hs_m: Floats
    """The paper's height where the floor on calm routes has raised it, and otherwise NaN."""
    paper_periods_s: Floats
    wind_10min_kn: Floats
    wind_1min_kn: Floats

    def take(self, rows: Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def sea_states(
        self, motions: Motions | None, climate: Climate, method: DesignSettings, settings: Settings
    ) -> SeaStates:
        """`method` is the voyage's own choice."""
        search = None if method.as_paper else self._search(motions, climate.with_fit(method.fit), settings)
        return SeaStates(
            kind="design",
            hs_m=self.hs_m,
            mean_periods_s=self.mean_periods_s,
            duration_s=np.full(len(self.hs_m), settings.design.sea_state_h * HOUR_S),
            wind_10min_kn=self.wind_10min_kn,
            wind_1min_kn=self.wind_1min_kn,
            search=search,
            as_paper=method.as_paper,
        )

    def period_ranges_s(self, climate: Climate, method: DesignSettings, settings: Settings) -> Floats:
        """The shortest and the longest mean period of each; NaN where only its own periods are tried."""
        search = self.sea_states(None, climate, method, settings).search
        return search.period_range_s if search else np.full((len(self.hs_m), 2), np.nan)

    def _search(self, motions: Motions | None, climate: Climate, settings: Settings) -> SeaSearch:
        count, natural_s = len(self.hs_m), motions.roll_period_s if motions else None
        peak_per_mean = Spectrum.chosen(settings.motions).peak_period_s(np.ones(1)).item()
        resonant_s = natural_s / peak_per_mean if natural_s else np.nan
        range_s, resonant_m = np.full((count, 2), np.nan), np.full(count, np.nan)
        for key, rows in by_area_and_month(np.where(np.isfinite(self.hs_m), self.area, NO_AREA), self.month):
            range_s[rows] = period_range_s(climate.waves[key], self.hs_m[rows], settings.design)
            outside = rows[(resonant_s < range_s[rows, 0]) | (resonant_s > range_s[rows, 1])]
            if len(outside):
                resonant_m[outside] = equally_rare_height_m(climate.waves[key], self.hs_m[outside], resonant_s)
        return SeaSearch(range_s, resonant_m, resonant_s, self.paper_hs_m, self.paper_periods_s)
