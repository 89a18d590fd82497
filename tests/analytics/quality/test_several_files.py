"""Checks that follow a ship or a sensor from one file to the next. Each case is a ship, and all share one run."""

import numpy as np
import pandas as pd
import pytest

LIVELY = 1 + np.arange(30) / 10


@pytest.fixture(scope="module")
def flagged_in_run(yard_at, tmp_path_factory, steaming):
    """For a ship, the file and line of the reports that have each kind of flag, other than as a note."""
    yard = yard_at(tmp_path_factory.mktemp("files"))

    def send(name, reports):
        yard.write(f"inbox/{name}.csv", reports.to_csv(index=False, date_format="%Y-%m-%dT%H:%M:%SZ"))

    for name, values in (("mru-1", 0.4), ("mru-2", LIVELY)):
        send(name, steaming(every_h=0.5, vessel="Pair", measured=True, acceleration_z_max_ms2=values))
    for vessel, values in (("Frozen", 0.4), ("Lively", LIVELY)):
        reports = steaming(vessel=vessel, acceleration_x_max_ms2=values)
        for day, rows in reports.groupby(reports.index // 4):
            send(f"{vessel}-2020-03-{1 + day:02}", rows)
    for vessel, row, date, sender in (
        ("Late", 11, "2099-03-12", "Late"),
        ("Other", 11, "2099-03-12", "Newcomer"),
        ("Early", 0, "1987-03-12", "Early"),
    ):
        reports = steaming(12, 24, vessel=vessel, heading_deg=90).drop(columns=["lat", "lon"])
        reports.loc[row, ["time_utc", "vessel"]] = pd.Timestamp(date), sender
        for number in reports.index:
            send(f"{vessel}-{number}", reports.loc[[number]])
    assert not yard.run().refused
    return lambda vessel: dict(
        yard.rows(f"""
            SELECT code, list(DISTINCT (source_file, source_line) ORDER BY (source_file, source_line)) FROM observation_flags
            WHERE vessel = '{vessel}' AND severity != 'note' AND code != 'no_position' GROUP BY code
        """)
    )


def test_a_frozen_accelerometer_is_found_between_the_reports_of_a_live_one(flagged_in_run):
    assert flagged_in_run("Pair") == {"sensor_fault": [("inbox/mru-1.csv", line) for line in range(2, 32)]}


def test_a_frozen_accelerometer_is_followed_from_one_days_file_to_the_next(flagged_in_run):
    every_row = [(f"inbox/Frozen-2020-03-{1 + row // 4:02}.csv", 2 + row % 4) for row in range(30)]
    assert flagged_in_run("Frozen") == {"sensor_fault": every_row}
    assert flagged_in_run("Lively") == {}


def test_a_file_of_one_report_is_judged_by_the_ships_other_files(flagged_in_run):
    assert flagged_in_run("Late") == {"stray_date": [("inbox/Late-11.csv", 2)]}
    assert flagged_in_run("Other") == flagged_in_run("Newcomer") == {}
    assert flagged_in_run("Early") == {}
