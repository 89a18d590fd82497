"""What a voyage's report rests on: its reports and files, and the prediction that it is judged by."""

from collections.abc import Iterator

from .. import tables, words
from ..document import Block, PageTable, facts, fold, items
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from . import provenance
from .studies import roll_period_table
from .voyage_data import VoyageData


def data_blocks(data: VoyageData) -> Iterator[Block | None]:
    voyage, waves = data.voyage, data.value("wave_height")
    in_rates = (
        "It enters the fleet's rate for wave height." if waves and waves.in_rates else "Too little of it is logged."
    )
    sailed = f"{voyage.distance_nm:,.0f} nm in {voyage.hours / 24:.1f} days at sea" if voyage.hours else None
    yield facts(
        [
            ("Cargo", "none: a ballast leg" if voyage.population == "ballast" else voyage.cargo_type),
            ("Sailed", sailed),
            ("Reports", f"{voyage.reports:,}"),
            (
                "Coverage",
                waves and voyage.reports and f"{words.share(waves.coverage or 0)} of the hours, for wave height",
            ),
            ("In the rates" if waves and waves.in_rates else "Not in the rates", voyage.left_out_because or in_rates),
        ]
    )
    yield provenance.flag_table(data.flag_counts)
    yield from provenance.override_blocks(data.overrides)
    yield items(words.joined(": ", row.source_file, row.reason) for row in data.problems if row.kind == "file")
    yield fold("The GM that the roll period implies", roll_period_table(data.roll_periods))
    wrong: Columns[Row] = {
        "Time": lambda row: words.moment(row.time_utc),
        "Column": lambda row: row.column_name,
        "Why": lambda row: row.detail or row.meaning,
    }
    yield fold("Values left out as wrong", tables.sourced(data.wrong_values, wrong, view="observation_flags"))
    rejects = [row for row in data.problems if row.kind == "reject"]
    caption = "These are of its files, which may hold other voyages too."
    if any(row.of_file > 20 for row in rejects):
        caption += " At most 20 of each file are shown; the view rejects has them all."
    yield provenance.reject_fold(rejects, caption)
    files: Columns[Row] = {
        **provenance.FILE_COLUMNS,
        "Reports": lambda row: tables.whole(row.reports),
        "SHA-256": lambda row: row.sha256,
    }
    yield fold("Source files", table(data.files, files, view="files"))


def prediction_folds(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    if waves := data.design("wave_height"):
        periods = ", ".join(f"{each:.1f}" for each in waves.mean_periods_s or ())
        risk = "chance of a higher sea state somewhere on the route, with no credit for avoiding storms"
        stated = [
            ("Significant wave height", words.amount(waves.value, "m") + (", as approved" if waves.approved else "")),
            ("Governing area", waves.governing_area and words.upper(basis.area_name(waves.governing_area))),
            ("Extreme wave", words.amount(waves.hmax_m, "m")),
            ("Mean periods", periods and f"{periods} s"),
            ("Whole-voyage risk", waves.risk is not None and f"{words.rate(waves.risk)}: the {risk}"),
        ]
        yield fold("The design sea state", facts(stated))
    yield fold("Revisions of the prediction", _revisions(data.revisions))


def _revisions(revisions: Rows) -> PageTable | None:
    columns: Columns[Row] = {
        "Revision": lambda row: tables.whole(row.revision),
        "State": lambda row: f"{row.state}: the voyage is judged by it" if row.counts else "does not count",
        "Made": lambda row: "retrospectively" if row.retrospective else "before the first report",
        "Design wave": lambda row: tables.amount(row.hs_m, "m"),
        "Cause": lambda row: row.cause,
        "Reason for adopting": lambda row: row.reason,
        "Hindsea's version": lambda row: row.version,
    }
    return table(revisions, columns, view="revisions")
