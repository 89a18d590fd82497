import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.tracks.identity import supersession
from hindsea.models.logs.columns import COLUMNS

WIND, ROLL, FIX = {"wind_speed_kn": 30.0}, {"roll_max_deg": 9.0}, {"lat": 35.0, "lon": -60.0}
MORE_ROLL, PITCH = {"roll_max_deg": 12.0}, {"pitch_max_deg": 3.0}
DECK, TOP = {"acceleration_y_max_ms2": 2.0}, {"acceleration_y_max_ms2": 5.0}


def outcome(rows, files=None, measured=True):
    """Which of some reports of one moment gives way to which, and which conflict. Each is a later file's."""
    same = dict.fromkeys(COLUMNS, np.nan) | {"vessel": "A", "time_utc": pd.Timestamp("2020"), "measured": measured}
    same["source_part"] = None
    reports = pd.DataFrame([same | row for row in rows]).assign(file_id=files or range(len(rows)))
    standing, conflicts = supersession(reports.assign(arrival=reports["file_id"]))
    return standing.to_dict(), sorted(conflicts["report_id"])


@pytest.mark.parametrize("rows", [[WIND, ROLL], [WIND | FIX, ROLL | FIX], [FIX, ROLL], [ROLL, FIX]])
def test_one_instruments_file_neither_replaces_nor_contradicts_anothers(rows):
    assert outcome(rows) == outcome(rows, files=[1, 1]) == ({}, [])


def test_a_measured_report_gives_way_to_a_later_one_of_its_kind():
    assert outcome([ROLL | FIX, MORE_ROLL | FIX, WIND | FIX]) == ({0: 1}, [])
    assert outcome([ROLL, WIND, WIND | MORE_ROLL]) == ({0: 2, 1: 2}, [])
    assert outcome([FIX, ROLL | FIX]) == outcome([{}, ROLL]) == ({0: 1}, [])


def test_a_report_that_is_replaced_only_in_part_stays_and_conflicts():
    assert outcome([WIND | ROLL, MORE_ROLL]) == ({}, [0, 1])
    assert outcome([ROLL, MORE_ROLL, WIND], files=[1, 1, 2]) == ({}, [0, 1])


def test_a_visual_report_is_replaced_whole():
    assert outcome([WIND | FIX, ROLL], measured=False) == ({0: 1}, [])
    assert outcome([WIND, ROLL], files=[1, 1], measured=False) == ({}, [0, 1])


@pytest.mark.parametrize("measured", [True, False])
@pytest.mark.parametrize(
    "rows",
    [[DECK, TOP], [DECK | ROLL | FIX, TOP | MORE_ROLL | FIX], [ROLL, DECK], [ROLL | PITCH, DECK | MORE_ROLL]],
)
def test_an_accelerometer_neither_replaces_nor_contradicts_another_instrument(rows, measured):
    assert outcome(rows, measured=measured) == outcome(rows[::-1], measured=measured) == ({}, [])


def test_an_accelerometers_copy_counts_once_but_its_twin_in_the_same_file_stays():
    assert outcome([DECK, TOP, DECK]) == ({0: 2}, [])
    twins = [DECK | {"source_part": "port"}, DECK | {"source_part": "starboard"}]
    assert outcome(twins, files=[1, 1]) == ({}, [])
    assert outcome(twins * 2, files=[1, 1, 2, 2]) == ({0: 2, 1: 3}, [])


def test_an_accelerometer_can_contradict_itself():
    assert outcome([DECK, TOP, DECK], files=[1, 1, 1]) == ({2: 0}, [0, 1])


def test_a_crews_report_with_an_acceleration_is_still_corrected_whole():
    assert outcome([WIND | DECK, WIND | TOP], measured=False) == ({0: 1}, [])
