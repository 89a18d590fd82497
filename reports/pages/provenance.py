"""What every page states of its method, its climate and its data, and what an issued report adds."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from ...models.climate.builtin import rests_on_built_in
from .. import tables, words
from ..document import Block, Cell, Document, PageTable, Section, Text, facts, fold, present, section
from ..reading import Basis, Row, Rows
from ..tables import Columns, table

METHODS = {
    "van-hoorn": "Van Hoorn's: the height with the accepted risk in each area, with credit for avoiding storms",
    "van-hoorn-paper": "Van Hoorn's as published, with no floor on calm routes and only his headings and periods",
    "van-hoorn-no-credit": "Van Hoorn's, with no credit for avoiding storms",
    "whole-voyage": "the height with the accepted risk over the whole voyage",
    "return-period": "the height with a stated return period in the month of the crossing",
    "simulation": "the height that the accepted share of simulated voyages exceed",
}
FILE_COLUMNS: Columns[Row] = {
    "File": lambda row: row.source_file,
    "Version": lambda row: tables.whole(row.file_version),
}
DETECTED_CAUTION = (
    "A detected passage had no engineering. It is judged against a design computed afterwards for its track."
)
PAPER = (
    "F. van Hoorn, “Design criteria for self-propelled heavy-lift transports, and how theory correlates with reality”."
)
_QUANTITIES = (
    "Wave height is the significant height. Mean wind is set against the 10-minute design wind, and highest wind "
    "against the 1-minute one. Roll, pitch and heave are the largest single amplitudes, set against the most probable "
    "extreme of a sea state. Mean roll, pitch and heave are mean amplitudes, and no list or trim."
)
_MOST_FILES = 500
_EFFECTS = {"wrong": "left out", "excluded": "left out", "doubtful": "kept, and marked", "note": "kept"}


def is_screening(sources: Iterable[Row]) -> bool:
    return any(rests_on_built_in(name or "") for row in sources for name in (row.wave_source, row.wind_source))


def screening_caution(sources: Iterable[Row], what: str = "Predictions here") -> list[str]:
    caution = (
        f"{what} rest on the built-in climate, which is for screening and can be on the unsafe side. "
        "Base a real transport on statistics of your own."
    )
    return [caution] if is_screening(sources) else []


def floor_note(design_waves_m: Iterable[float | None], storm_height_m: float) -> str:
    """To follow a caption: why design waves of different seas are the same round figure."""
    if storm_height_m not in design_waves_m:
        return ""
    return (
        f" A design wave of exactly {storm_height_m:g} m is the method's floor: the credit for avoiding storms lowers "
        "none to under that."
    )


def distinct(rows: Rows, column: str) -> list[str]:
    return sorted({name for row in rows if (name := getattr(row, column, None))})


def method_section(sources: Rows, basis: Basis, *more: Block | None) -> list[Section]:
    """`sources` have a `wave_source`, a `wind_source`, and perhaps a `method`."""
    setting = basis.settings
    methods = distinct(sources, "method") or [setting["design.method"]]
    coverage_h, least = setting["comparison.coverage_h"], basis.percent("comparison.min_coverage")
    stated = [
        ("Wave climate", words.listed(distinct(sources, "wave_source"), 12) or "none was used"),
        ("Wind climate", words.listed(distinct(sources, "wind_source"), 12) or "none was used"),
        *(("Design wave", f"{words.upper(METHODS.get(name, name))} ({name}).") for name in methods),
        ("Accepted risk", _risk_text(methods, basis)),
        ("Quantities", _QUANTITIES),
        (
            "Observed",
            "The worst usable value in the log. Wave height is sea and swell combined, as the root of the sum of "
            "their squares. A measured value is preferred to a visual one.",
        ),
        (
            "Calculated",
            "The response recomputed from the observed waves: at the worst heading and the likely periods, or at "
            "her own heading and speed as the log gives them.",
        ),
        (
            "Verdict",
            "A voyage is judged against the design of its planned route, or of its sailed route if it had no plan. "
            "An area is judged against the design for the hours and month really sailed. A load is judged against "
            "its limit. Above 100% is exceeded, whichever way is worse.",
        ),
        (
            "Coverage",
            f"The share of the hours at sea within {coverage_h:g} h of a usable value. Under {least} the verdict is "
            "unknown, unless it is exceeded. So is a load if the ship moved more than is calculated.",
        ),
        (
            "Populations",
            "A declared voyage has a file of its own, with its engineering. A detected passage was only found in the "
            "logs. These two, and ballast legs, are never pooled.",
        ),
        (
            "Rates",
            f"A voyage enters them when it is complete, lasted {setting['comparison.min_hours']:g} h and "
            f"{setting['comparison.min_distance_nm']:g} nm, and has {least} coverage and "
            f"{setting['comparison.min_values']} usable values. The {basis.percent('comparison.confidence')} intervals "
            "are Clopper-Pearson's, widened for areas by resampling whole voyages.",
        ),
        ("Source", PAPER),
    ]
    return section("Method", "method", facts(stated), more)


def _risk_text(methods: list[str], basis: Basis) -> str | None:
    if not {"van-hoorn", "van-hoorn-paper"} & set(methods):
        return None
    return (
        f"{storm_credit(basis.settings['design.storm_height_m'])} A route crosses several areas, so its whole-voyage "
        "risk is higher, and higher again if no storm is avoided. The rates hold whole voyages to the risk of one "
        "area, which is the stricter test, and use the same figure for wind and motions."
    )


def storm_credit(storm_height_m: float) -> str:
    return (
        "The accepted risk is that of each area alone. It counts on the master to avoid storms: of the hours in an "
        f"area, only the share with seas of {storm_height_m:g} m and more is counted."
    )


def flag_table(counts: Rows) -> PageTable | None:
    columns: Columns[Row] = {
        "Flag": lambda row: row.code,
        "The value is": lambda row: _EFFECTS[row.severity],
        "Reports": lambda row: tables.whole(row.reports),
        "Meaning": lambda row: row.meaning,
    }
    ordered = sorted(counts, key=lambda row: (list(_EFFECTS).index(row.severity), -row.reports))
    return table(ordered, columns, "A flag is about one value, and the rest of its report still counts.")


def override_caution(overrides: Rows) -> list[str]:
    """Of the decisions that take effect. A withdrawal has no count of reports."""
    effective = sum(row.reports != 0 for row in overrides)
    caution = f"An analyst's {words.count(effective, 'decision')} changed which values count: see Data."
    return [caution] if effective else []


def override_blocks(overrides: Rows) -> list[Block]:
    columns: Columns[Row] = {
        "Decision": lambda row: row.action,
        "Vessel": lambda row: row.vessel,
        "Time": lambda row: words.span(words.moment(row.time_utc), words.moment(row.until_utc)),
        "Column": lambda row: row.column_name or "all",
        "Source": tables.cited,
        "Reports changed": lambda row: tables.whole(row.reports),
        "Reason": lambda row: row.reason,
    }
    idle = sum(row.reports == 0 for row in overrides)
    of_which = f", of which {idle:,} {'changes' if idle == 1 else 'change'} nothing" if idle else ""
    said = Text(f"An analyst has made {words.count(len(overrides), 'decision')} in overrides.toml{of_which}.")
    return present(said, table(overrides, columns, view="overrides")) if overrides else []


def reject_fold(rejects: Rows, caption: str = "") -> Section | None:
    columns: Columns[Row] = {
        "Source": tables.cited,
        "Reason": lambda row: row.reason,
    }
    return fold("Rejected rows and refused files", table(rejects, columns, caption, view="rejects"))


def issue_fold(issues: Rows) -> Section | None:
    columns: Columns[Row] = {
        "Issue": lambda row: tables.figure(str(row.issue), row.issue),
        "About": lambda row: Cell(row.voyage or "the fleet", link=row.file),
        "Issued": lambda row: words.moment(row.issued_utc),
        "SHA-256 of the PDF": lambda row: row.sha256,
    }
    caption = "An issued report stays as it was, whatever has arrived since."
    return fold("Issued reports", table(issues[::-1], columns, caption, view="issued_reports"))


def issued(document: Document, number: int, when: datetime, inputs: Rows) -> Document:
    """The report with its record of issue. `inputs` have a `source_file`, a `file_version` and a `sha256`."""
    columns = {**FILE_COLUMNS, "SHA-256": lambda row: row.sha256}
    record = section(
        "Record of issue",
        "issue",
        facts(
            [
                ("Issue", str(number)),
                ("Issued", f"{words.moment(when)} UTC"),
                ("Inputs", words.count(len(inputs), "file")),
            ]
        ),
        Text(
            "The workspace's archive keeps this PDF and each of its inputs under its hash, and later data changes "
            "neither. The view issued_reports has the hash of the PDF itself."
        ),
        fold("Inputs of this issue", table(inputs, columns, view="issued_reports", most=_MOST_FILES)),
    )
    return replace(document, genre=f"{document.genre}, issue {number}", sections=[*document.sections, *record])
