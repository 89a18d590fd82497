"""Voyages, passages and sailed routes, through the nightly steps."""

import numpy as np
import pytest

VOYAGES = "SELECT voyage, status, reports, hours FROM voyages ORDER BY voyage"
PORT_CALL = np.array([-3, -2, -1, 0, 0, 0, 0, 0, 0, 1, 2, 3])
"""Degrees of longitude from a place where she stays for 30 h."""
PONTA_DELGADA = {"count": 12, "lat": 37.7, "lon": -25.67 + PORT_CALL}


@pytest.fixture(scope="module")
def fleet(yard_at, tmp_path_factory):
    """A ship for each test that needs only one night. The latest report is of 2020-03-12."""
    yard = yard_at(tmp_path_factory.mktemp("tracks"))

    def ship(name, *, plan=None, waypoints=None, **columns):
        yard.log(f"{name}.csv", vessel=name, **columns)
        if plan is not None:
            yard.voyage(name, plan, vessel=name)
        if waypoints:
            route = f"departure = 2020-03-01\nspeed_kn = 8\nwaypoints = {waypoints}"
            yard.write(f"voyages/{name}.toml", f'vessel = "{name}"\n{route}')

    ship("CALLS", **PONTA_DELGADA)
    ship("WAITS", count=12, lon=-50 + PORT_CALL)
    wind_in_port = [None] * 4 + [15, 16, 17, 18] + [None] * 4
    ship("call", waypoints=[[37.7, -28.67], [37.7, -22.67]], wind_speed_kn=wind_in_port, **PONTA_DELGADA)
    ship("MOORED", start="2020-02-01", count=90, lon=-50)
    ship("PACIFIC", count=9, lon=(np.arange(176, 185) + 180) % 360 - 180)
    ship("GIBRALTAR", count=1, lat=36, lon=-6.5)
    ship("POLAR", count=9, lat=-72, lon=np.linspace(-170, -150, 9))
    ship("onward", plan="", count=45, lon={41: -12, 42: -13, 43: -14, 44: -15})
    ship("timed", plan="departed = 2020-03-02T00:00:00Z\narrived = 2020-03-09T00:00:00Z")
    ship("dated", plan="departed = 2020-03-02\narrived = 2020-03-09")
    ship("round", waypoints=[[35, -60], [35, -55], [35, -60]], count=11, lon=-55 - np.abs(np.arange(-5, 6)))
    ship("hook", waypoints=[[35, -60], [35, -50], [35, -56]], count=17, lon=-50 - np.abs(np.arange(-10, 7)))
    ship("GAP", lat={30: None}, lon={30: None}, sea_height_m={30: 3}, wind_speed_kn={30: 16})
    ship("unfixed", plan="", count=37, lat=dict.fromkeys(range(2, 37)), lon=dict.fromkeys(range(2, 37)))
    ship("TYPO", start="2099-03-01", count=1)
    ship("NAMED")
    yard.voyage("NAMED-20200301T0000", "departed = 2020-03-01T06:00:00Z", vessel="NAMED")
    yard.run()
    return yard


def voyages(fleet, vessel):
    return fleet.rows(VOYAGES.replace("ORDER", f"WHERE vessel = '{vessel}' ORDER"))


def test_a_passage_ends_after_72_hours_of_silence_and_not_before(yard):
    yard.log("a.csv", count=5)
    yard.log("b.csv", start="2020-03-05", count=5, lon=np.linspace(-48, -44, 5))
    yard.log("c.csv", start="2020-03-09T01:00", count=5, lon=np.linspace(-30, -26, 5))
    yard.run()
    assert yard.rows(VOYAGES) == [
        ("SHIP1-20200301T0000", "complete", 10, 120),
        ("SHIP1-20200309T0100", "under_way", 5, 24),
    ]
    yard.log("d.csv", vessel="SHIP2", start="2020-03-13T01:00", count=1)
    yard.run()
    assert yard.rows(VOYAGES)[1][1] == "complete"


def test_a_day_in_port_splits_a_passage_and_a_day_hove_to_does_not(fleet):
    assert [row[2:] for row in voyages(fleet, "CALLS")] == [(4, 18), (4, 18)]
    assert [row[2:] for row in voyages(fleet, "WAITS")] == [(12, 66)]
    in_port = "SELECT vessel, count(*) FROM observations WHERE in_port AND voyage IS NULL GROUP BY 1"
    assert fleet.rows(in_port) == [("CALLS", 4)]


def test_time_in_port_is_not_in_a_declared_voyages_hours(fleet):
    assert voyages(fleet, "call") == [("call", "complete", 12, 36)]


def test_a_reporter_that_never_moves_forms_no_passage(fleet):
    assert voyages(fleet, "MOORED") == []
    assert fleet.one("SELECT count(*) FROM observations WHERE vessel = 'MOORED'") == 90


def test_a_passage_crosses_180_degrees_the_short_way(fleet):
    assert fleet.one("SELECT area, hours FROM crossings WHERE voyage LIKE 'PACIFIC%'") == (30, pytest.approx(48))
    distance_nm = fleet.one("SELECT distance_nm FROM voyages WHERE vessel = 'PACIFIC'")
    assert distance_nm == pytest.approx(8 * 60 * np.cos(np.radians(35)), rel=0.002)


def test_a_position_outside_the_areas_takes_the_nearest_or_has_no_climate(fleet):
    flagged = "SELECT DISTINCT o.area, code FROM observations o JOIN observation_flags USING (report_id) WHERE severity = 'note' AND o.vessel IN ('GIBRALTAR', 'POLAR')"
    assert set(fleet.rows(flagged)) == {(25, "outside_areas"), (None, "no_climate")}
    polar = "SELECT sailed, verdict FROM voyage_comparisons WHERE voyage LIKE 'POLAR%' AND quantity = 'wave_height'"
    assert fleet.one(polar) == (None, "unknown")


def test_a_voyage_ends_near_its_last_waypoint_and_later_reports_are_a_passage(fleet):
    found = [row[:3] for row in voyages(fleet, "onward")]
    assert found == [("onward", "complete", 41), ("onward-20200311T0600", "under_way", 4)]


def test_departed_and_arrived_decide_which_reports_belong(fleet):
    assert [row[2] for row in voyages(fleet, "timed")] == [29, 4, 8]
    assert [row[2] for row in voyages(fleet, "dated")] == [32, 4, 5]


def test_a_round_trip_does_not_end_where_it_begins(fleet):
    assert voyages(fleet, "round") == [("round", "complete", 11, 60)]


def test_the_next_voyage_ends_one_that_never_arrived_and_its_unlogged_end_counts(yard):
    yard.voyage("first")
    yard.voyage("second", departure="2020-04-01T00:00:00Z")
    yard.log(count=9)
    yard.run()
    assert [row[1] for row in yard.rows(VOYAGES)] == ["under_way", "planned"]
    yard.log("second.csv", start="2020-04-01", count=2)
    yard.run()
    assert yard.rows(VOYAGES)[0] == ("first", "complete", 9, pytest.approx(240, abs=1))
    wind = "SELECT coverage, verdict FROM voyage_comparisons WHERE voyage = 'first' AND quantity = 'wind_speed'"
    assert yard.one(wind) == (pytest.approx(60 / 240, abs=0.01), "unknown")


def test_a_long_overdue_voyage_gets_a_warning_and_its_silence_counts_against_its_coverage(yard):
    yard.voyage()
    yard.log(count=9)
    assert yard.run().warnings == []
    wind = "SELECT verdict FROM voyage_comparisons WHERE voyage = 'east' AND quantity = 'wind_speed'"
    assert yard.one(wind) == "within"
    yard.log("other.csv", vessel="SHIP2", start="2020-04-15", count=1)
    [warning] = yard.run().warnings
    assert warning.startswith("east: It is overdue: 45 days")
    assert yard.one(wind) == "unknown"


def test_a_long_silence_follows_the_plan_rather_than_a_great_circle_over_land(cape, yard_at):
    yard = yard_at(cape)
    yard.log("early.csv", vessel="EXCA1", start="1987-08-15", count=1, lat=28, lon=-92)
    yard.run()
    planned, sailed = (
        dict(yard.rows(f"SELECT area, hours FROM crossings WHERE route = '{route}' AND area IN (33, 56, 67, 84)"))
        for route in ("engineering", "sailed")
    )
    assert sailed == pytest.approx(planned, rel=0.02)


def test_reports_with_no_position_take_their_area_from_the_track(fleet):
    unfixed = "SELECT area, flags FROM observations WHERE vessel = 'GAP' AND lat IS NULL"
    assert fleet.one(unfixed) == (25, ["no_position"])
    waves = "SELECT observed FROM comparisons WHERE voyage LIKE 'GAP%' AND area = 25 AND quantity = 'wave_height'"
    assert fleet.one(waves) == 3


def test_a_lone_report_from_a_mistyped_year_does_not_end_the_other_ships_passages(fleet):
    assert [row[1] for row in voyages(fleet, "GAP")] == ["under_way"]


def westward(yard, name, departure):
    waypoints = [[35.0, round(-69.5 + 5.76 * step, 2)] for step in range(10, -1, -1)]
    yard.write(
        f"voyages/{name}.toml", f'vessel = "SHIP1"\ndeparture = {departure}\nspeed_kn = 11.8\nwaypoints = {waypoints}'
    )


def test_a_departure_that_is_only_planned_waits_for_a_ship_still_on_her_way(yard):
    yard.voyage("out")
    westward(yard, "return", "2020-03-07T00:00:00Z")
    yard.log(count=32)
    assert yard.run().warnings == []
    assert [row[:3] for row in yard.rows(VOYAGES)] == [("out", "under_way", 32), ("return", "planned", 0)]
    yard.log(count=44, lon={41: -13.3, 42: -14.7, 43: -16.1})
    yard.run()
    assert [row[:3] for row in yard.rows(VOYAGES)] == [("out", "complete", 41), ("return", "under_way", 3)]


def test_a_log_that_does_not_fit_its_voyages_start_or_end_warns_and_keeps_it_out_of_the_rates(yard):
    yard.voyage("early", vessel="A", departure="2020-03-04T00:00:00Z")
    yard.log("a.csv", vessel="A")
    yard.voyage("late", vessel="B", departure="2020-02-29T00:00:00Z")
    yard.log("b.csv", vessel="B", start="2020-02-29", count=45, lon=-69.5 + 1.44 * np.abs(np.arange(45) - 4))
    yard.voyage("cut", vessel="C")
    yard.voyage("cutter", "departed = 2020-03-05T00:00:00Z", vessel="C", departure="2020-03-05T00:00:00Z")
    yard.log("c.csv", vessel="C", count=14)
    yard.write("voyages/routeless.toml", 'vessel = "D"\ndeparture = 2019-03-01\n[design]\nhs_m = 8')
    yard.log("d.csv", vessel="D", start="2019-03-01", count=9)
    yard.log("d2.csv", vessel="D", count=9, lat=38)
    warnings = dict(text.split(": ", 1) for text in yard.run().warnings)
    assert "left its first waypoint on 2020-03-01 00:00, before the plan" in warnings["early"]
    assert "reached its first waypoint only on 2020-03-01 00:00" in warnings["late"]
    assert "cutter took over on 2020-03-05 00:00" in warnings["cut"]
    assert "goes on after a break before 2020-03-01 00:00" in warnings["routeless"]
    assert (
        yard.rows("SELECT DISTINCT voyage FROM voyage_comparisons WHERE in_rates AND voyage NOT LIKE '_-2020%'") == []
    )


def test_passing_the_destination_on_the_way_out_is_no_arrival(fleet):
    assert voyages(fleet, "hook") == [("hook", "complete", 17, 96)]


def test_reports_after_the_last_fix_follow_the_plan(fleet):
    assert voyages(fleet, "unfixed") == [("unfixed", "under_way", 37, pytest.approx(216))]
    assert fleet.rows("SELECT DISTINCT area FROM observations WHERE vessel = 'unfixed' ORDER BY 1") == [(24,), (25,)]


def test_a_voyage_may_be_named_after_the_passage_that_it_declares(fleet):
    found = [row[::2] for row in voyages(fleet, "NAMED")]
    assert found == [("NAMED-20200301T0000", 40), ("NAMED-20200301T0000-passage", 1)]


def test_reports_from_port_give_no_coverage(fleet):
    wind = "FROM voyage_comparisons WHERE voyage = 'call' AND quantity = 'wind_speed'"
    assert fleet.one(f"SELECT observed, usable_values, coverage, verdict {wind}") == (18, 0, 0, "unknown")
