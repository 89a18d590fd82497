"""Quality control of a million simulated reports, against `pandas.read_csv` on the same rows.

The reports are as untidy as real ones: a fifth have a period that is too short, a tenth a copied swell, and one
fix in a hundred jumps.
"""

import io
import sys

import numpy as np
import pandas as pd
from timing import best_seconds, report

from hindsea.analytics.quality import check_reports, check_rows
from hindsea.models.logs.columns import COLUMNS
from hindsea.models.logs.overrides import Overrides
from hindsea.models.navigation.sphere import wrap_longitude
from hindsea.models.settings import Settings

SHIPS, EACH = 500, 2000


def fleet() -> pd.DataFrame:
    """Ships that circle the Southern Ocean, reporting every six hours."""
    random, count = np.random.default_rng(0), SHIPS * EACH
    ship, step = np.divmod(np.arange(count), EACH)
    wind_kn = (18 * random.weibull(2, count)).round()
    sea_m = (wind_kn / 6).round() / 2 + 0.5
    sea_s = np.where(random.random(count) < 0.2, 1, np.ceil(3.5 * np.sqrt(sea_m)))
    copied, roll_deg = random.random(count) < 0.1, (sea_m * random.uniform(0.5, 2, count)).round(1)
    return pd.DataFrame(
        {
            "vessel": pd.array([f"S{number:03}" for number in range(SHIPS)], dtype="str").take(ship),
            "time_utc": np.datetime64("2020-01-01", "us") + step * np.timedelta64(6, "h"),
            "lat": np.where(random.random(count) < 0.01, -48.0, -58.0),
            "lon": wrap_longitude(ship + step * 2.2).round(1),
            "speed_kn": 12.0,
            "sea_height_m": sea_m,
            "sea_period_s": sea_s,
            "swell_height_m": np.where(copied, sea_m, random.integers(1, 8, count) / 2),
            "swell_period_s": np.where(copied, sea_s, 11.0),
            "wind_speed_kn": wind_kn,
            "wind_max_kn": wind_kn + 5,
            "roll_deg": roll_deg,
            "roll_max_deg": 2 * roll_deg,
            "pitch_deg": roll_deg / 2,
            "pitch_max_deg": roll_deg,
        }
    )


def main() -> int:
    logged, settings = fleet(), Settings()
    text = logged.to_csv(index=False).encode()
    blank = {name: np.nan for name in COLUMNS if name not in logged}
    reports = logged.assign(**blank, measured=False, file_id=logged.index // EACH)
    flags = check_rows(reports, settings.quality)
    reading_s = best_seconds(lambda: pd.read_csv(io.BytesIO(text)))
    rows_s = best_seconds(lambda: check_rows(reports, settings.quality))
    tracks_s = best_seconds(lambda: check_reports(reports, flags, {}, Overrides(), settings))
    print(f"read_csv {reading_s:.2f} s, checks on rows {rows_s:.2f} s, checks on tracks {tracks_s:.2f} s")
    return not report("all checks / pandas.read_csv", (rows_s + tracks_s) / reading_s, at_most=2)


if __name__ == "__main__":
    sys.exit(main())
