"""The private tables and the SQL files. Only this layer spells out the name of a private table."""

import warnings
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyarrow as pa
    from duckdb import DuckDBPyConnection


class Private(StrEnum):
    """The journal's tables only grow, through `Store.record`. All others can be derived again."""

    JOURNAL_CHOICES = "journal.choices"
    JOURNAL_ISSUES = "journal.issues"
    JOURNAL_LOSSES = "journal.losses"
    JOURNAL_PLANS = "journal.plans"
    JOURNAL_RENAMES = "journal.renames"
    JOURNAL_REVISIONS = "journal.revisions"
    JOURNAL_REVISION_AREAS = "journal.revision_areas"
    JOURNAL_STARTS = "journal.starts"
    JOURNAL_STATISTICS = "journal.statistics"

    AREA_PAIRS = "store.area_pairs"
    CASE_KINDS = "store.case_kinds"
    CHOSEN = "store.chosen"
    COMPARISONS = "store.comparisons"
    CORRECTED = "store.corrected"
    COUNTS = "store.counts"
    CURRENT_REPORTS = "store.current_reports"
    DECISIONS = "store.decisions"
    DEFINITIONS = "store.definitions"
    EVENTS = "store.events"
    EXCEEDANCES = "store.exceedances"
    FILE_VESSELS = "store.file_vessels"
    FLAG_COUNTS = "store.flag_counts"
    FORECAST_STATUS = "store.forecast_status"
    HINDCAST_SAMPLES = "store.hindcast_samples"
    LAST_VERDICTS = "store.last_verdicts"
    LOGS = "store.logs"
    NEWEST_AREAS = "store.newest_areas"
    NEWEST_VALUES = "store.newest_values"
    NOW = "store.now"
    PINS = "store.pins"
    POSSIBLE_EXCEEDANCES = "store.possible_exceedances"
    PREDICTED_AREAS = "store.predicted_areas"
    PREDICTED_VALUES = "store.predicted_values"
    READER_FLAGS = "store.reader_flags"
    READINGS = "store.readings"
    REFUSALS = "store.refusals"
    REPORT_PAIRS = "store.report_pairs"
    REPORTS = "store.reports"
    RESPONSES = "store.responses"
    SOURCES = "store.sources"
    STATISTICS = "store.statistics"
    TOLD_EVENTS = "store.told_events"
    TRACKS = "store.tracks"
    UNTOLD = "store.untold"
    VERDICTS = "store.verdicts"
    VISITS = "store.visits"
    VOYAGES = "store.voyages"
    VOYAGE_FLAGS = "store.voyage_flags"
    WARNINGS = "store.warnings"
    WITHDRAWALS = "store.withdrawals"


@dataclass(frozen=True)
class Derived:
    """One kind of result, which is stored with a fingerprint of its inputs for each key."""

    name: str
    """Under which its fingerprints are stored."""
    key: str | None = None
    """The column that holds the key in each of its tables. Without one, the tables are made whole."""
    contents: tuple[str, ...] = ()
    """Its tables, without their schema."""
    warnings: tuple[str, ...] = ()
    """The kinds of warning about a voyage that go with its rows."""

    @property
    def tables(self) -> list[str]:
        return [self.table(name) for name in self.contents]

    def table(self, name: str) -> str:
        if name not in self.contents:
            raise KeyError(f"{name} is no table of {self.name}")
        return f"store.{name}"


# Kinds of warning: why a planned route has no new design values, why a sailed one has none, why there are no
# responses to the logged weather, no hours beyond limits, or no chances ahead; and which approved values are low.
FAILED = "prediction failed"
UNKNOWN = "sailed unknown"
NOT_RECOMPUTED = "not recomputed"
NO_TALLIES = "no tallies"
NO_OUTLOOK = "no outlook"
NO_FORECAST_OUTLOOK = "no forecast outlook"
LOW_APPROVALS = "low approvals"

DEFINITIONS = Derived("define", None, ("settings", "quantities", "flag_kinds", "areas", "climate"))
FLEET_PRIORS = Derived("fleet_priors", None, ("fleet_priors",))
LOGS = Derived("load", "file_id", ("reports", "reader_flags", "rejects", "file_vessels", "readings", "corrected"))
TRACKS = Derived("track", "vessel", ("placed", "flags", "tracks", "visits", "tracked_vessels"))
ENGINEERING = Derived("engineering", "voyage", (), (LOW_APPROVALS,))
SAILED = Derived("sailed", "voyage", ("sailed_areas", "sailed_values"), ("sailed", UNKNOWN))
COMPARISONS = Derived(
    "compare",
    "voyage",
    (
        "comparisons",
        "exceedances",
        "possible_exceedances",
        "responses",
        "paired_sums",
        "wave_tallies",
        "roll_periods",
        "instrument_readings",
        "running_sums",
    ),
    (NOT_RECOMPUTED,),
)
COUNTS = Derived("count", "count_key", ("counts",))
LONG_TERM = Derived("long_term", "voyage", ("long_term",), (NO_TALLIES,))
OUTLOOK = Derived("outlook", "voyage", ("outlook",), (NO_OUTLOOK,))
FORECAST_OUTLOOK = Derived("forecast_outlook", "voyage", ("forecast_outlook",), (NO_FORECAST_OUTLOOK,))
FORECAST_STATUS = Derived("forecast_status", None, ("forecast_status",))
VESSEL_CASES = Derived("statistics", "vessel", ("vessel_cases", "vessel_pairs"))
STUDY = Derived(
    "crews", None, ("calibration", "calibration_by_height", "calibration_by_area", "findings", "margin_curve")
)
RATES = Derived("rates")
CLIMATE_CLASSES = Derived("classes", "area", ("climate_classes",))

SQL = Path(__file__).with_name("sql")


@cache
def query_text(name: str) -> str:
    return (SQL / "queries" / f"{name}.sql").read_text(encoding="utf-8")


def few_rows(connection: "DuckDBPyConnection", select: str) -> "pa.Table":
    """A query's result. `connection.sql` would save one copy of the rows, but binds the query and its views twice."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Arrow output on a DB-API result")
        return connection.execute(select).to_arrow_table()


def identifier(name: str) -> str:
    """A name, or a schema and a name, quoted for SQL."""
    return ".".join('"' + part.replace('"', '""') + '"' for part in name.split("."))


def literal(text: str) -> str:
    """Text quoted for the few statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
