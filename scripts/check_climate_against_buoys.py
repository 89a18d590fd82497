"""Print the built-in climate's wave heights over those of eight NOAA buoys, as the table in docs/validation.md.

Usage: python scripts/check_climate_against_buoys.py
"""

from pathlib import Path

import numpy as np
import pandas as pd

from hindsea.models.climate.builtin import builtin_climate

BUOYS = Path(__file__).parent / "data/ndbc_monthly.csv"
HEIGHTS = {"hs_mean_m": "mean", "hs_p99_m": "99%", "hs_p999_m": "99.9%"}


def ratios(buoys: pd.DataFrame) -> pd.DataFrame:
    """The built-in height over the buoy's, for each buoy and month."""
    months = [builtin_climate().waves[key] for key in zip(buoys["area"], buoys["month"], strict=True)]
    built_in = [[waves.mean_m, *waves.height_m(np.array([0.01, 0.001]))] for waves in months]
    return np.array(built_in) / buoys.set_index(["buoy", "area", "month"])[list(HEIGHTS)]


def table(found: pd.DataFrame) -> str:
    """Markdown: the median and range of each buoy's ratios, and of all, and how often the built-in climate is lower."""
    groups = {f"{buoy} | {area}": rows for (buoy, area), rows in found.groupby(["buoy", "area"], sort=False)}
    lines = [f"| buoy | area | {' | '.join(HEIGHTS.values())} | months too low at 99% | at 99.9% |", "|---" * 7 + "|"]
    for name, rows in {**groups, "all | ": found}.items():
        spreads = [f"{ratio.median():.2f} ({ratio.min():.2f} to {ratio.max():.2f})" for _, ratio in rows.items()]
        too_low = [f"{(rows[column] < 1).sum()} of {len(rows)}" for column in ("hs_p99_m", "hs_p999_m")]
        lines.append(f"| {' | '.join([name, *spreads, *too_low])} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table(ratios(pd.read_csv(BUOYS))))
