import shutil

import pandas as pd
import pytest


@pytest.fixture(scope="module")
def yard(yard_at, shared, tmp_path_factory):
    yard = yard_at(tmp_path_factory.mktemp("real"))
    (yard.root / "inbox").mkdir()
    for name in ("ncei_global_marine_2012-01_30N80W.csv", "d705_1938-04_merchant.imma"):
        shutil.copyfile(shared / "samples/logs" / name, yard.root / "inbox" / name)
    yard.run()
    return yard


def test_phos_seven_metres_at_four_seconds_are_wrong_and_no_exceedance(yard):
    report = "vessel = 'PHOS' AND time_utc = '2012-01-16 22:00'"
    wrong = yard.rows(f"SELECT column_name FROM observation_flags WHERE {report} AND code = 'too_steep'")
    assert {("sea_height_m",), ("swell_height_m",)} <= set(wrong)
    assert yard.one(f"SELECT sea_height_m, usable_wave_height_m FROM observations WHERE {report}") == (7, None)
    assert yard.rows("FROM exceedances WHERE vessel = 'PHOS' AND quantity = 'wave_height'") == []


def test_the_gale_of_3_january_2012_stays_in_the_register_with_the_buoy_that_saw_it(yard):
    gale = yard.rows("SELECT vessel FROM exceedances WHERE quantity = 'wind_speed' AND time_utc::DATE = '2012-01-03'")
    assert sorted(gale) == [("9HA2583",), ("C6VG8",)]
    assert yard.one("""
        SELECT vessel, platform, round(wind_speed_kn) FROM exceedance_evidence
        WHERE voyage LIKE 'C6VG8%' AND role = 'nearby'
    """) == ("41010", "buoy", 35)


def test_every_exceedance_has_its_report_in_the_evidence(yard):
    events = yard.rows("SELECT report_id, quantity FROM exceedances ORDER BY ALL")
    assert len(events) >= 20
    assert (
        yard.rows(
            "SELECT report_id, quantity FROM exceedance_evidence WHERE role = 'report' AND NOT left_out ORDER BY ALL"
        )
        == events
    )


def test_no_real_storm_wind_is_left_out(yard):
    storms = "FROM observations WHERE wind_speed_kn >= 48"
    assert yard.one(f"SELECT count(*) {storms}") > 10
    assert not yard.rows(f"""
        FROM observation_flags WHERE severity IN ('wrong', 'excluded') AND column_name IN ('wind_speed_kn', 'time_utc')
        AND report_id IN (SELECT report_id {storms})
    """)


def test_ten_years_of_a_buoys_storms_keep_every_height(shared, steaming, checked):
    buoy = pd.read_csv(shared / "samples/hindcast/ec-benchmark_dataset_A.txt", sep=";")
    hs_m, tz_s = buoy.iloc[:, 1].to_numpy(), buoy.iloc[:, 2].to_numpy()
    reports = steaming(len(buoy), 1, lon=-65.0, measured=True, total_height_m=hs_m, total_period_s=tz_s)
    assert hs_m.max() > 7
    assert (checked(reports)[0]["usable_wave_height_m"] == hs_m).all()


def test_no_passage_of_1938_splits_at_180_degrees(yard):
    """By the reports as logged, so that a crossing cannot hide behind a fix that was left out."""
    crossings = yard.rows("""
        SELECT voyage, lag(voyage) OVER ship FROM observations WHERE year(time_utc) = 1938
        WINDOW ship AS (PARTITION BY vessel ORDER BY time_utc, report_id)
        QUALIFY abs(lon - lag(lon) OVER ship) > 330
    """)
    assert len(crossings) >= 30
    assert [pair for pair in crossings if pair[0] is None or pair[0] != pair[1]] == []
