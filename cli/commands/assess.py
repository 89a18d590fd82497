from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..approvals_text import show_low_approvals
from ..options import FormatOption
from ..output import say, show_json, show_rows

if TYPE_CHECKING:
    from ...models.core.results import Result

_BOUNDS = {"higher": "<=", "lower": ">=", "either": "+/-"}


def command(
    file: Path,
    /,
    *,
    units: Literal["paper", "metric", "si", "us"] = "paper",
    plots: Path | None = None,
    format: FormatOption = "table",
) -> None:
    """Run the engineering checks that a file has sections for.

    Parameters
    ----------
    file
        A TOML file of sections to check, or a voyage's file, which is checked at its design condition.
    units
        The results' units: those of each method's paper, metric (tonnes-force), SI (kN) or US (long tons, feet).
    plots
        A folder to save the checks' charts in, as PNG files.
    """
    from ...flows.commands.assess import COLUMNS, assess, save_charts

    assessment = assess(file, units=units)
    charts = save_charts(assessment.file, plots) if plots else []
    if format == "json":
        revision = assessment.revision and asdict(assessment.revision)
        show_json(
            {
                "title": assessment.title,
                "results": assessment.rows(),
                "low_approvals": assessment.low_approvals,
                "revision": revision,
                "warnings": assessment.warnings,
            }
        )
    elif format == "csv":
        show_rows(COLUMNS, (list(row.values()) for row in assessment.rows()), format)
    else:
        columns = ("name", "item", "value", "unit", "limit", "utilisation", "verdict", "note")
        show_rows(columns, map(_for_reading, assessment.checks))
        show_low_approvals(assessment.low_approvals)
    if assessment.revision and not assessment.revision.warnings:
        say(assessment.revision.note)
    for warning in assessment.warnings:
        say(f"Warning: {warning}")
    for path in charts:
        say(f"Chart: {path}")
    if plots and not charts:
        say("None of this file's sections has a chart.")
    counts = Counter(result.verdict for result in assessment.checks)
    say(", ".join(f"{counts[verdict]} {verdict}" for verdict in ("within", "exceeded", "unknown")) + ".")
    verdicts = [(row["approved_verdict"], row["own_verdict"]) for row in assessment.low_approvals]
    if more := verdicts.count(("within", "exceeded")):
        say(f"At Hindsea's own responses, {more} more would be exceeded.")


def _for_reading(result: "Result") -> list[object]:
    limit = None if result.limit is None else f"{_BOUNDS[result.worse]} {result.limit:.6g}"
    used = None if result.utilisation is None else round(result.utilisation, 3)
    needs = f"needs {', '.join(result.missing)}" if result.missing else ""
    note = "; ".join(filter(None, [needs, result.note]))
    return [result.name, result.item, result.value, result.unit, limit, used, result.verdict, note]
