"""What a run, a rebuild or the demo prints when it has finished."""

import sys
from pathlib import Path

from ..flows.summary import RunSummary, places, results, troubles
from .output import REFUSED, say, show, show_rows, unless_closed


def say_troubles(summary: RunSummary) -> None:
    for line in troubles(summary):
        say(line)


def show_summary(summary: RunSummary, workspace: Path) -> int:
    """Print what a run did, and return its exit status."""
    say_troubles(summary)
    with unless_closed(sys.stdout):
        show("\n".join(results(summary)))
        _show_rates(workspace)
        show("\n".join(places(summary)))
    return REFUSED if summary.refused else 0


def _show_rates(workspace: Path) -> None:
    from ..flows.commands.status import rates

    rows = [
        (
            row["label"],
            row["population"],
            f"{row['exceeded']} of {row['n']}",
            f"{row['rate']:.1%}",
            f"{row['ci_low']:.1%} to {row['ci_high']:.1%}",
            None if row["expected_rate"] is None else f"{row['expected_rate']:.1%}",
            f"{row['exceeded_with_doubts']} of {row['n']}",
        )
        for row in rates(workspace)
    ]
    if rows:
        show()
        show_rows(("quantity", "voyages", "exceeded", "rate", "interval", "expected from climate", "with doubts"), rows)
        show()
