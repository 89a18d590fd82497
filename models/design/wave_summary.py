"""One wave climate laid out to be looked at: its table, its fits, and the design height that follows."""

from dataclasses import asdict, dataclass

import numpy as np

from ..climate.areas import Area
from ..climate.distributions import FITS, TZ_EDGES_S, WaveClimate, WeibullWaves
from ..climate.scatter import ScatterTable, TableWaves
from ..core.arrays import Bools, Floats
from ..core.months import months_text
from ..settings import Settings
from .van_hoorn import design_height_m, likely_periods_s

_TABULATED_TO = np.array(1e-5)


@dataclass(frozen=True)
class FitSummary:
    name: str
    parameters: dict[str, float]
    waves: WaveClimate
    design_hs_m: float
    mean_periods_s: list[float]


@dataclass(frozen=True, eq=False)
class WaveSummary:
    source: str
    area: Area
    months: str
    table: ScatterTable
    """For a formula, the table that it would fill."""
    is_formula: bool
    fitted: Bools
    """For each class of height, whether the fits use its upper edge."""
    fits: list[FitSummary]
    hours: float
    storm_share: float

    @property
    def title(self) -> str:
        return f"Area {self.area.number} ({self.area.name}), {self.months}"

    @property
    def above(self) -> Floats:
        """For each class of height, the share of sea states above it."""
        return np.maximum(1 - self.table.below[1:], 0)


def summarise(waves: WaveClimate, area: Area, months: tuple[int, ...], hours: float, settings: Settings) -> WaveSummary:
    def fit_summary(name: str, parameters: dict[str, float], fitted: WaveClimate) -> FitSummary:
        hs_m = design_height_m(fitted, np.array([hours]), settings.design)
        periods_s = likely_periods_s(fitted, hs_m, settings.design)[0].tolist()
        return FitSummary(name, parameters, fitted, float(hs_m[0]), periods_s)

    if isinstance(waves, TableWaves):
        table = waves.table
        fits = [fit_summary(name, asdict(waves.with_fit(name).fit), waves.with_fit(name)) for name in FITS]
        fitted = np.isin(table.hs_edges_m[1:], table.fitted_points(waves.fit_limit)[0])
    else:
        assert isinstance(waves, WeibullWaves)
        table = _tabulated(waves)
        fits = [fit_summary("weibull", {"location_m": 0, "scale_m": waves.scale_m, "shape": waves.shape}, waves)]
        fitted = np.zeros(len(table.heights), dtype=bool)
    is_formula, storm_share = isinstance(waves, WeibullWaves), waves.storm_share(settings.design.storm_height_m)
    return WaveSummary(waves.source, area, months_text(months), table, is_formula, fitted, fits, hours, storm_share)


def _tabulated(waves: WaveClimate) -> ScatterTable:
    edges = np.arange(float(np.ceil(waves.height_m(_TABULATED_TO))) + 1)
    heights = -np.diff(waves.exceedance(edges))
    return ScatterTable(edges, heights, TZ_EDGES_S, "tz", heights[:, None] * waves.period_shares(edges[1:] - 0.5))
