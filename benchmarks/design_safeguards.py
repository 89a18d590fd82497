"""`hindsea design` on the Cape example by the default method, against the paper's own.

The command compares every method, so the paper's run holds the default's work too. The voyage's own prediction, which
is what a night computes, is therefore timed by itself as well.
"""

import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from timing import best_seconds, report

from hindsea.analytics.predictions.values import predict_engineering
from hindsea.flows.commands.design import design, open_case
from hindsea.models.design import van_hoorn
from hindsea.models.seakeeping.moment_table import forget_tables

CAPE = Path(__file__).parent.parent / "examples/cape"


def cold(work: Callable[[], object]) -> None:
    forget_tables()
    van_hoorn._period_scores.cache_clear()
    van_hoorn._log_ends.cache_clear()
    work()


def seconds(folder: Path, method: str) -> tuple[float, float]:
    """Of the whole design, and of the voyage's prediction alone."""
    workspace = shutil.copytree(CAPE, folder / method, ignore=shutil.ignore_patterns(".hindsea"))
    (workspace / "hindsea.toml").write_text(f'[design]\nmethod = "{method}"\n', encoding="utf-8")
    path = workspace / "voyages/cape-1987.toml"
    case = open_case(path, None, None)[0]
    alone = partial(predict_engineering, [case.transport], case.climate, case.settings)
    return best_seconds(partial(cold, partial(design, path)), 5), best_seconds(partial(cold, alone), 5)


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        papers, ours = (seconds(Path(folder), method) for method in ("van-hoorn-paper", "van-hoorn"))
    met = [
        report(f"{name} ({ours_s:.3f} s) / van-hoorn-paper ({paper_s:.3f} s)", ours_s / paper_s, at_most=1.5)
        for name, ours_s, paper_s in zip(("design", "the prediction alone"), ours, papers, strict=True)
    ]
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
