"""Simulated sensors' files, from the inbox to `observations`."""

import numpy as np
import pandas as pd

SECONDS = np.arange(240)
SWING = np.sin(2 * np.pi * SECONDS / 12)
TIMES = (pd.Timestamp("2020-03-02 12:00") + pd.to_timedelta(SECONDS, "s")).strftime("%Y-%m-%dT%H:%M:%SZ")

MAPPING = """
files = "logger.csv"
[columns]
Stamp = "time_utc"
"Ch 2" = { column = "acceleration_y_max_ms2", unit = "g" }
"Ch 3" = "ignore"
"""


def test_sensors_that_report_side_by_side_all_stay_and_a_copy_counts_once(yard):
    files = {
        "a-motions": {"time": TIMES, "roll_deg": 7.3 * SWING + 2.5},
        "copy-of-deck": {"time": TIMES, "roll_deg": 7 * SWING, "acc_y_ms2": 3 * SWING},
        "deck": {"time": TIMES, "roll_deg": 7 * SWING, "acc_y_ms2": 3 * SWING},
        "legs": {"time": TIMES, "acc_y_dead_ms2": 0, "acc_y_top_ms2": 8 * SWING},
        "logger": {"Stamp": TIMES, "Ch 2": 0.5 * SWING, "Ch 3": 12},
    }
    yard.log()
    yard.write("inbox/logger.toml", MAPPING)
    for name, columns in files.items():
        yard.write(f"inbox/{name}.csv", pd.DataFrame(columns | {"vessel": "SHIP1"}).to_csv(index=False))
    yard.run()
    rows = yard.rows(
        "SELECT source_file, source_part, round(roll_max_deg, 2), heel_deg, round(acceleration_y_max_ms2, 2), "
        "list_filter(flags, lambda code: code <> 'no_position') FROM observations WHERE measured ORDER BY 1, 2"
    )
    assert rows == [
        ("inbox/a-motions.csv", None, 7.3, 2.5, None, []),
        ("inbox/copy-of-deck.csv", None, 7, 0, 3, []),
        ("inbox/legs.csv", "dead", None, 0, 0, ["sensor_fault"]),
        ("inbox/legs.csv", "top", None, 0, 8, []),
        ("inbox/logger.csv", None, None, 0, 4.9, []),
    ]
    assert yard.one("SELECT count(*) FROM observation_flags WHERE column_name = 'acceleration_y_max_ms2'") == 1
