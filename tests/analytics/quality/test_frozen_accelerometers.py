import numpy as np
import pandas as pd

LIVELY = 1 + np.arange(30) / 10


def test_an_accelerometer_that_reads_zero_is_wrong_at_once(steaming, flags_of):
    flags = flags_of(steaming(measured=True, acceleration_y_max_ms2=np.where(np.arange(30) == 7, 0, LIVELY)))
    assert flags[["report_id", "column_name", "code", "severity"]].to_numpy().tolist() == [
        [7, "acceleration_y_max_ms2", "sensor_fault", "wrong"]
    ]


def test_a_frozen_accelerometer_is_found_between_the_reports_of_a_live_one(steaming, flagged):
    frozen = steaming(every_h=0.5, measured=True, acceleration_z_max_ms2=0.4, source_file="inbox/mru-1.csv")
    live = steaming(
        every_h=0.5, measured=True, acceleration_z_max_ms2=LIVELY, source_file="inbox/mru-2.csv", first_id=30
    )
    assert flagged(pd.concat([frozen, live])) == {"sensor_fault": list(range(30))}


def test_a_frozen_accelerometer_is_followed_from_one_days_file_to_the_next(steaming, flagged):
    files = [f"inbox/deck-2020-03-{1 + row // 4:02}.csv" for row in range(30)]
    assert flagged(steaming(acceleration_x_max_ms2=0.4, source_file=files)) == {"sensor_fault": list(range(30))}
    assert flagged(steaming(acceleration_x_max_ms2=LIVELY, source_file=files)) == {}
