"""Reading deck logs, with their single-row checks, against `pandas.read_csv` on the same file."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_seconds, report

from hindsea.analytics.quality import check_rows
from hindsea.ingest.files import Source
from hindsea.ingest.logs.log import Hints
from hindsea.ingest.logs.reading import read_log
from hindsea.ingest.logs.tables import tabulate
from hindsea.models.settings import Settings

ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
SHIPS = 50
SMALL_ROWS, SMALL_FILES = 500, 200
POINTS = np.array(["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"])


def made_up(rows: int, ships: int) -> pd.DataFrame:
    """Reports from the Pacific in the example log's columns. Times and positions hardly repeat, so no cache helps."""
    rng, step, ship = np.random.default_rng(1), np.arange(rows) % (rows // ships), np.arange(rows) // (rows // ships)
    log = pd.DataFrame(
        {
            "vessel": [f"SHIP{number}" for number in ship],
            "time": np.datetime64("2005-01-01T00:00") + step * 360 + ship,
            "lat": (-15 + 35 * np.sin(step / 50 + ship) + rng.normal(0, 0.02, rows)).round(4),
            "lon": (-140 + 35 * np.sin(step / 70 + ship) + rng.normal(0, 0.02, rows)).round(4),
            "heading_deg": rng.integers(0, 360, rows),
            "speed_kn": rng.uniform(8, 14, rows).round(1),
        }
    )
    wind = rng.weibull(2, rows) * 18
    for system, height, period in (("sea", 0.004 * wind**2, 4 + wind / 6), ("swell", rng.weibull(2, rows) * 2, 12)):
        log[f"{system}_height_m"], log[f"{system}_height_max_m"] = height.round(1), (1.5 * height).round(1)
        log[f"{system}_period_s"], log[f"{system}_from_deg"] = np.int64(period), rng.integers(0, 36, rows) * 10
    log["wind_speed_kn"], log["wind_max_kn"] = wind.astype(int), (1.3 * wind).astype(int)
    log["wind_from_deg"] = log["sea_from_deg"]
    for motion, scale, period in (("roll", 3, 18), ("pitch", 1, 9)):
        angle = rng.weibull(2, rows) * scale
        log[f"{motion}_deg"], log[f"{motion}_max_deg"] = angle.round(1), (1.6 * angle).round(1)
        log[f"{motion}_period_s"] = period
    return log


def write_clean(log: pd.DataFrame, path: Path) -> None:
    log.assign(time=np.char.add(np.datetime_as_string(log["time"].to_numpy(), "m"), "+02:00")).to_csv(path, index=False)


def write_untidy(log: pd.DataFrame, path: Path) -> None:
    """Titles, synonyms, cp1252, decimal commas, degrees and minutes, compass points, forces, ranges and bad rows."""

    def minutes(degrees: pd.Series, letters: str) -> list[str]:
        return [f"{int(abs(x))}°{abs(x) % 1 * 60:05.2f}'{letters[x < 0]}".replace(".", ",") for x in degrees]

    every = np.arange(len(log))
    form = log.assign(
        time=log["time"].dt.strftime("%d/%m/%Y %H%M"),
        lat=minutes(log["lat"], "NS"),
        lon=minutes(log["lon"], "EW"),
        wind_speed_kn=np.minimum((log["wind_speed_kn"] / 1.625) ** (2 / 3), 12).round().astype(int),
        wind_from_deg=POINTS[log["wind_from_deg"] * 16 // 360],
        swell_height_m=np.where(every % 10, (log["swell_height_m"] / 0.3048).astype(int).astype(str), "6-8"),
        sea_period_s=np.where(every % 20, log["sea_period_s"].astype(str), "n/a"),
        ZD=(-log["lon"] / 15).round().astype(int),
    )
    names = {"time": "Date/Time (LT)", "wind_speed_kn": "Wind (Bft)", "swell_height_m": "Swell Ht ft", "lon": "Long"}
    lines = form.rename(columns=names).to_csv(index=False, sep=";", decimal=",").splitlines()
    for index in range(500, len(lines), 1000):
        lines[index] += ";stray\r\n"
    path.write_text("\r\n".join(["Deck log", "", *lines, "Signed by the master"]), "cp1252", newline="")


def read_and_check(path: Path) -> int:
    reports = tabulate({0: read_log(Source(path.name, path), Hints())}).reports
    check_rows(reports, Settings().quality)
    return len(reports)


def compare(name: str, path: Path, expected_rows: int, at_most: float, **options: object) -> bool:
    if (rows := read_and_check(path)) != expected_rows:
        raise SystemExit(f"{name}: {rows} rows were read, not {expected_rows}.")
    ours, theirs = best_seconds(lambda: read_and_check(path), 2), best_seconds(lambda: pd.read_csv(path, **options), 2)
    print(f"{name}: {ours:.2f} s; pandas.read_csv: {theirs:.2f} s")
    return report(f"{name}, times pandas.read_csv", ours / theirs, at_most=at_most)


def compare_small(path: Path) -> None:
    ours = best_seconds(lambda: [read_log(Source(path.name, path), Hints()) for _ in range(SMALL_FILES)])
    theirs = best_seconds(lambda: [pd.read_csv(path) for _ in range(SMALL_FILES)])
    per_file = f"{1000 * ours / SMALL_FILES:.2f} ms; pandas.read_csv: {1000 * theirs / SMALL_FILES:.2f} ms"
    print(f"A clean log of {SMALL_ROWS} rows, read only: {per_file}")


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        path, log = Path(folder, "log.csv"), made_up(ROWS, SHIPS)
        write_clean(made_up(SMALL_ROWS, 1), path)
        compare_small(path)
        write_clean(log, path)
        clean = compare(f"A clean log of {ROWS:,} rows", path, ROWS, 4)
        write_untidy(log, path)
        options = {"sep": ";", "decimal": ",", "encoding": "cp1252", "skiprows": 2, "on_bad_lines": "skip"}
        untidy = compare(f"An untidy log of {ROWS:,} rows", path, ROWS - ROWS // 1000, 15, **options)
    return 0 if clean and untidy else 1


if __name__ == "__main__":
    sys.exit(main())
