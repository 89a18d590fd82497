"""What a voyage's report is drawn from."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd

from ...analytics.comparison.logbook import Logbook
from ...models.settings import Settings
from ...models.settings.comparison import ComparisonSettings
from ...models.voyage.limits import OperatingLimits
from ...models.voyage.quantities import SUMMED
from ...warehouse.tables import Private
from ..document import Block
from ..reading import Basis, Reader, Row, Rows
from .conditions import conditions_of
from .sources import VoyageRows, rows_by_key

_BATCH = 400

ChartsOfChecks = Callable[[str], list[Block]]
"""From the name of a voyage's file. They need the file itself, which the warehouse does not hold."""


@dataclass(frozen=True, eq=False)
class VoyageData(VoyageRows):
    routes: Rows
    book: Logbook
    """Its reports, as the comparison sees them."""
    responses: pd.DataFrame
    running_sums: Rows
    check_charts: list[Block]
    forecast_outlook: Rows
    """In order of time. Only a voyage with a forecast costs a query."""
    run_utc: datetime | None
    """When the last run began."""

    @property
    def voyage(self) -> Row:
        return self.heads[0]

    @property
    def conditions(self) -> Rows:
        """Its loading conditions, if it has more than one."""
        return conditions_of(self.voyage)

    @property
    def limits(self) -> OperatingLimits:
        """They were checked when the voyage's file was read."""
        return OperatingLimits.model_construct(**json.loads(self.voyage.limits or "{}"))

    @property
    def forecast(self) -> Row | None:
        """The state of its forecast, as in the view `forecast_status`; None if the workspace has none for it."""
        return Row(**self.voyage.forecast) if self.voyage.forecast else None

    @property
    def revision(self) -> Row | None:
        return next((row for row in self.revisions if row.counts), None)

    @property
    def last_fix(self) -> Row | None:
        reports = self.book.reports
        fixes = reports[reports["on_track"].eq(True) & reports["lat"].notna() & reports["lon"].notna()]
        if fixes.empty:
            return None
        return Row(time_utc=fixes["time_utc"].iloc[-1], lat=fixes["lat"].iloc[-1], lon=fixes["lon"].iloc[-1])

    def value(self, quantity: str) -> Row | None:
        return next((row for row in self.values if (row.quantity, row.level) == (quantity, "voyage")), None)

    def design(self, quantity: str, item: str | None = None) -> Row | None:
        """Of the planned route, if it has one."""
        return next((row for row in self.designs if (row.quantity, row.item) == (quantity, item)), None)


def voyage_data(reader: Reader, basis: Basis, voyages: Sequence[str], charts: ChartsOfChecks) -> Iterator[VoyageData]:
    rules = {name: basis.settings[f"comparison.{name}"] for name in ("prefer_measured_h", "report_interval_h")}
    settings = Settings(comparison=ComparisonSettings(**rules))
    run_utc = max((row.started_utc for row in reader.rows("runs", kind=["run"])), default=None)
    for start in range(0, len(voyages), _BATCH):
        batch = voyages[start : start + _BATCH]
        routes = reader.grouped("pages/voyage_routes", "voyage", batch)
        reports, flags, responses = (
            _by_voyage(reader.table(source, voyage=batch).to_pandas())
            for source in ("pages/voyage_reports", Private.VOYAGE_FLAGS, Private.RESPONSES)
        )
        for voyage, own in zip(batch, rows_by_key(reader, VoyageRows, "voyage", batch), strict=True):
            own["values"] = basis.in_order(own["values"])
            logged = reports(voyage).set_index("report_id")
            book = Logbook(logged.assign(track=np.zeros(len(logged), np.int64)), flags(voyage), settings)
            drawn = [block for row in own["checks"] for block in charts(row.source_file)]
            has_outlook = own["heads"][0].forecast_fingerprint
            own["forecast_outlook"] = reader.rows("forecast_outlook", voyage=[voyage]) if has_outlook else []
            own["forecast_outlook"].sort(key=lambda row: row.time_utc)
            has_sums = any(row.quantity in SUMMED for row in own["values"])
            own |= {
                "routes": routes[voyage],
                "running_sums": reader.rows("running_sums", voyage=[voyage]) if has_sums else [],
            }
            yield VoyageData(**own, book=book, responses=responses(voyage), check_charts=drawn, run_utc=run_utc)


def _by_voyage(table: pd.DataFrame) -> Callable[[str], pd.DataFrame]:
    places = table.groupby("voyage").indices
    return lambda voyage: table.take(np.asarray(places.get(voyage, ()), np.int64))
