"""Quality control through a whole run, as an analyst sees it."""

import pytest

OVERRIDES = """
[[accept]]
vessel = "SHIP1"
time = 2020-03-02T12:00:00Z
column = "sea_height_m"
reason = "The master's protest confirms it; the period is the slip"

[[accept]]
vessel = "SHIP1"
time = 2020-03-02T13:00:00Z
reason = "No such report"

[[reject]]
file = "log.csv"
line = 20
reason = "Copied from {last} year's log"

[[withdraw]]
file = "old.csv"
reason = "Sent twice"
"""

BUOYS = """STATION,DATE,LATITUDE,LONGITUDE,PLATFORM_ID,WIND_SPEED,WAVE_HGT,WAVE_PERIOD
41001,2020-03-02T10:00:00,36.0,-60.86,6,100,8,8
41001,2020-03-02T13:00:00,36.0,-60.86,6,100,9,8
41002,2020-03-02T12:00:00,38.0,-60.86,6,100,9,8
41003,2020-03-02T16:00:00,35.5,-60.86,6,100,9,8
"""


@pytest.fixture(scope="module")
def yard(yard_at, tmp_path_factory):
    yard = yard_at(tmp_path_factory.mktemp("quality"))
    yard.voyage(more="[design]\nhs_m = 8.0\n")
    yard.log(
        sea_height_m={6: 14.0, 18: 15.0, 26: 16.0},
        sea_period_s={6: 4.0, 26: 4.0},
        lat={26: -35.0},
        time={33: "2099-03-09T06:00Z"},
    )
    yard.log("old.csv", sea_height_m=9.0)
    yard.log("other.csv", vessel="SHIP2", lat=34.5, sea_height_m=3.0)
    yard.log(
        "noon.csv", vessel="SHIP3", start="2020-02-01T15:00", every_h=24, count=8, lat={4: 15.0}, sea_height_m={4: 17.0}
    )
    yard.write("inbox/buoys.csv", BUOYS)
    yard.write("overrides.toml", OVERRIDES)
    yard.run()
    return yard


def test_an_accepted_value_counts_and_a_rejected_one_stays_in_the_register(yard):
    assert yard.rows("SELECT value FROM exceedances WHERE vessel = 'SHIP1'") == [(14,)]
    assert yard.rows("SELECT value, voyage FROM left_out_exceedances ORDER BY 1") == [(15, "east"), (16, "east")]


def test_each_decision_shows_with_its_reason(yard):
    assert yard.rows(
        "SELECT action, entry, source_file, source_line, reports, voyages FROM overrides ORDER BY ALL"
    ) == [
        ("accept", 1, "inbox/log.csv", 8, 1, ["east"]),
        ("accept", 2, None, None, 0, []),
        ("reject", 1, "inbox/log.csv", 20, 1, ["east"]),
        ("withdraw", None, "inbox/old.csv", None, None, []),
    ]
    detail = yard.one("SELECT detail FROM observation_flags WHERE code = 'rejected'")
    assert detail == "Entry 1: Copied from {last} year's log"


def test_a_decision_that_changes_nothing_gives_a_warning(yard):
    warning = yard.one("SELECT warning FROM warnings WHERE source_file = 'overrides.toml'")
    assert warning.startswith("accept entry 2 (SHIP1, 2020-03-02 13:00:00 UTC) changes nothing")


def test_a_mistyped_year_gives_a_warning_and_is_not_now(yard):
    assert "line 35 (2099-03-09)" in yard.one("SELECT warning FROM warnings WHERE warning LIKE '%out of sequence%'")
    assert yard.one("SELECT status FROM voyages WHERE vessel = 'SHIP2'") == "under_way"


def evidence(yard, height_m):
    return yard.rows(f"""
        SELECT role, vessel, platform, hours_apart, round(distance_nm), wave_height_m FROM exceedance_evidence
        WHERE exceedance_report_id = (SELECT report_id FROM observations WHERE sea_height_m = {height_m})
        ORDER BY vessel, hours_apart
    """)


def test_the_evidence_has_the_report_its_neighbours_and_what_others_saw(yard):
    assert evidence(yard, 14) == [
        ("nearby", "41001", "buoy", 1, 60, 4.5),
        ("before", "SHIP1", "ship", -18, 212, 2),
        ("before", "SHIP1", "ship", -12, 142, 2),
        ("before", "SHIP1", "ship", -6, 71, 2),
        ("report", "SHIP1", "ship", 0, 0, 14),
        ("after", "SHIP1", "ship", 6, 71, 2),
        ("after", "SHIP1", "ship", 12, 142, 2),
        ("after", "SHIP1", "ship", 18, 212, 2),
        ("nearby", "SHIP2", "ship", 0, 30, 3),
    ]


def test_witnesses_are_sought_near_the_track_when_the_position_is_wrong(yard):
    assert [row[1] for row in evidence(yard, 16) if row[0] == "nearby"] == ["SHIP2"]


def test_a_correction_changes_the_verdict_and_not_the_log_and_says_so(yard_at, tmp_path):
    yard = yard_at(tmp_path)
    yard.voyage(more="[design]\nhs_m = 8.0\n")
    yard.log(sea_height_m={6: 7.0}, lat=dict.fromkeys(range(25, 41), 25.0))
    yard.write("hindsea.toml", "[quality.visual_correction]\nheight = { factor = 1.2, offset = 0.1 }\n")
    yard.run()
    assert yard.one("SELECT observed, verdict FROM voyage_comparisons WHERE quantity = 'wave_height'") == (
        pytest.approx(8.5),
        "exceeded",
    )
    assert yard.one("SELECT max(sea_height_m), max(wave_height_m) FROM observations") == (7, 7)
    assert "0.1 + 1.2 x value ^ 1." in yard.one("SELECT warning FROM warnings WHERE source_file = 'hindsea.toml'")
    assert (
        yard.one("SELECT voyage FROM warnings WHERE warning LIKE 'Its track jumps after 2020-03-07 00:00%'") == "east"
    )


def test_a_storm_with_a_wrong_position_stays_in_a_passage_of_noon_reports(yard):
    assert yard.one("SELECT value, 'jump' IN flags FROM exceedances WHERE vessel = 'SHIP3'") == (17, True)
