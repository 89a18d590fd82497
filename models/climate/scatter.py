"""Scatter tables, and the wave climate that is fitted to one."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.arrays import Floats
from ..core.digests import digest
from ..core.units import T1_PER_TZ, TP_PER_T1
from .distributions import FITS, TZ_EDGES_S, FitName, Gumbel, LognormalPeriods, Periods, Weibull
from .inputs import PeriodKind, WaveMonth

PER_TZ: dict[PeriodKind, float] = {
    "tz": 1.0,
    "t1": T1_PER_TZ,
    "te": math.gamma(5 / 4) * math.pi ** (1 / 4),
    "tp": T1_PER_TZ * TP_PER_T1,
}
"""Each kind of period over the zero-crossing period, in a Pierson-Moskowitz sea."""

HIGHEST_SEA_M = 30.0

_TZ_MIDDLES_S = TZ_EDGES_S[:-1] + 0.5
_STEP_ABOVE_TABLE_M = 0.25
_TIE_BREAK = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class ScatterTable:
    """How often each class of significant height and of period occurs. Classes ascend, and weights have any scale."""

    hs_edges_m: Floats
    """The last is infinite where the highest class is open."""
    heights: Floats
    """The weight of each class of height."""
    period_edges_s: Floats | None = None
    period: PeriodKind = "tz"
    cells: Floats | None = None
    """A row per class of height and a column per class of period. A table of marginals has none."""
    periods: Floats | None = None
    """The weight of each class of period, in a table of marginals that has them."""

    @classmethod
    def of_month(cls, month: WaveMonth, class_m: float) -> "ScatterTable":
        """From a hindcast's stored statistics."""
        edges, heights = class_m * np.arange(len(month.heights) + 1.0), np.array(month.heights)
        if not month.cells:
            return cls(edges, heights)
        return cls(edges, heights, np.arange(len(month.cells[0]) + 1.0), "tz", np.array(month.cells))

    def __repr__(self) -> str:
        arrays = (self.hs_edges_m, self.heights, self.period_edges_s, self.cells, self.periods)
        return f"ScatterTable({digest(self.period, [None if part is None else part.tobytes() for part in arrays])})"

    @cached_property
    def below(self) -> Floats:
        """The share of sea states below each edge of height."""
        running = np.concatenate([[0], np.cumsum(self.heights)])
        return running / running[-1]

    @cached_property
    def hs_middles_m(self) -> Floats:
        """An open class counts as being as wide as its neighbour."""
        edges = self.hs_edges_m.copy()
        if np.isinf(edges[-1]):
            edges[-1] = 2 * edges[-2] - edges[max(len(edges) - 3, 0)]
        return (edges[:-1] + edges[1:]) / 2

    @property
    def mean_hs_m(self) -> float:
        return float(np.average(self.hs_middles_m, weights=self.heights))

    @property
    def top_m(self) -> float:
        """The upper edge of the highest occupied class, or its lower edge if it is open."""
        lower, upper = self.hs_edges_m[np.flatnonzero(self.heights)[-1] :][:2]
        return float(upper if np.isfinite(upper) else lower)

    def fitted_points(self, limit: float) -> tuple[Floats, Floats]:
        """The upper class edges with 0 < F < limit, and their F."""
        kept = (self.below > 0) & (self.below < limit)
        return self.hs_edges_m[kept], self.below[kept]

    def can_be_fitted(self, limit: float) -> bool:
        return len(np.unique(self.fitted_points(limit)[1])) >= 2

    def in_tz_classes(self, weights: Floats, stretch: float = 1.0) -> Floats:
        """Weights over this table's periods, times `stretch`, as shares of the one-second classes of Tz."""
        assert self.period_edges_s is not None
        edges = self.period_edges_s * stretch / PER_TZ[self.period]
        below = np.interp(TZ_EDGES_S, edges, np.concatenate([[0], np.cumsum(weights)])) / weights.sum()
        below[-1] = 1
        return np.diff(below)


@dataclass(frozen=True, eq=False)
class _TabledPeriods:
    lower_edges_m: Floats
    rows: Floats

    def shares(self, hs_m: Floats) -> Floats:
        return self.rows[np.maximum(self.lower_edges_m.searchsorted(hs_m, side="right") - 1, 0)]


@dataclass(frozen=True)
class TableWaves:
    """The wave climate of a scatter table: heights from its fit, the storm share and periods from its classes."""

    source: str
    table: ScatterTable
    fit_limit: float
    """Classes from this cumulative share up are too thinly filled to be fitted."""
    area_periods: LognormalPeriods | None = None
    """How period grows with height in the area. Only a table of marginals needs it."""
    fit_name: FitName = "gumbel"
    periods_from: "TableWaves | None" = None
    """The table of many months that this month was scaled from, which still gives the periods at each height."""

    @cached_property
    def fit(self) -> Gumbel | Weibull:
        return FITS[self.fit_name].through(*self.table.fitted_points(self.fit_limit))

    @property
    def data_top_m(self) -> float:
        return self.table.top_m

    def with_fit(self, name: FitName) -> "TableWaves":
        return replace(self, fit_name=name)

    def scaled(self, factor: float, source: str) -> "TableWaves":
        """The seas keep their steepness."""
        periods_s = None if self.table.period_edges_s is None else self.table.period_edges_s * math.sqrt(factor)
        table = replace(self.table, hs_edges_m=self.table.hs_edges_m * factor, period_edges_s=periods_s)
        periods_from = self.periods_from and self.periods_from.scaled(factor, source)
        return replace(self, source=source, table=table, periods_from=periods_from)

    def in_month(self, factor: float, source: str) -> "TableWaves":
        """Every height times the factor. A season changes how often a height occurs, and not its periods."""
        table = ScatterTable(self.table.hs_edges_m * factor, self.table.heights)
        cells = table.heights[:, None] * self.period_shares(table.hs_middles_m)
        table = replace(table, period_edges_s=TZ_EDGES_S, cells=cells)
        return replace(self, source=source, table=table, periods_from=self)

    def exceedance(self, hs_m: Floats) -> Floats:
        return self.fit.exceedance(hs_m)

    def height_m(self, exceedance: Floats) -> Floats:
        return self.fit.height_m(exceedance)

    def storm_share(self, storm_height_m: float) -> float:
        """Interpolated in the table. Inside an open class the table is silent, and the fit shares that class out."""
        edges, above = self.table.hs_edges_m, 1 - self.table.below
        if np.isinf(edges[-1]) and storm_height_m > edges[-2]:
            at_storm, at_edge = self.exceedance(np.array([storm_height_m, edges[-2]]))
            return float(above[-2] * at_storm / at_edge) if at_edge else 0.0
        return float(np.interp(storm_height_m, edges, above))

    def period_shares(self, hs_m: Floats) -> Floats:
        return self.periods.shares(hs_m)

    @property
    def periods(self) -> Periods:
        return self._periods

    @cached_property
    def _periods(self) -> Periods:
        if self.periods_from:
            return self.periods_from.periods
        return self._modelled_periods() if self.table.cells is None else self._tabled_periods()

    def _tabled_periods(self) -> _TabledPeriods:
        """The occupied rows in classes of Tz, and above them the highest one again at the same steepness."""
        table = self.table
        assert table.cells is not None
        rows = np.flatnonzero(table.cells.sum(axis=1))
        top_m = min(table.hs_edges_m[rows[-1] + 1], 2 * table.hs_middles_m[rows[-1]] - table.hs_edges_m[rows[-1]])
        beyond_m = np.arange(float(top_m), HIGHEST_SEA_M, _STEP_ABOVE_TABLE_M)
        stretches = np.sqrt((beyond_m + _STEP_ABOVE_TABLE_M / 2) / table.hs_middles_m[rows[-1]])
        shares = np.array(
            [table.in_tz_classes(table.cells[row]) for row in rows]
            + [table.in_tz_classes(table.cells[rows[-1]], stretch) for stretch in stretches]
        )
        # A row may fill fewer classes than there are design periods. The rest are then those nearest its mean.
        shares += _TIE_BREAK / (1 + np.abs(_TZ_MIDDLES_S - (shares @ _TZ_MIDDLES_S)[:, None] - 0.01))
        return _TabledPeriods(
            np.concatenate([table.hs_edges_m[rows], beyond_m]), shares / shares.sum(axis=1, keepdims=True)
        )

    def _modelled_periods(self) -> LognormalPeriods:
        """The area's model, scaled to the table's mean period.

        Taking the two marginals as independent would give a storm the periods of an average day.
        """
        table, model = self.table, self.area_periods
        assert model is not None
        if table.periods is None:
            return model
        stated_s = table.in_tz_classes(table.periods) @ _TZ_MIDDLES_S
        modelled_s = np.average(model.shares(table.hs_middles_m) @ _TZ_MIDDLES_S, weights=table.heights)
        return replace(model, a0=model.a0 + float(np.log(stated_s / modelled_s)))
