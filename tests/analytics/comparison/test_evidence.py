"""Accelerations and loads are judged on the best evidence that each report gives. All the logs are made up."""

import numpy as np
import pandas as pd
import pytest

G = 9.80665
HULL = "lpp_m = 212\nbeam_m = 43\ndepth_m = 13\n"
PLAN = """
departure = 2025-11-10T00:00:00Z
speed_kn = 12
waypoints = [[45, -12], [45, -32]]
arrived = 2025-11-13T12:00:00Z

[condition]
draft_m = 8.5
displacement_t = 62000
gm_m = 7.5
roll_gyradius_m = 17.5
bilge_keels = { length_m = 70, height_m = 0.6 }

[cargo]
weight_t = 9000
cog_m = [90, 0, 33]
vcg_m = 18
points.top = { x_from_ap_m = 50, y_to_port_m = 15, z_above_base_m = 110 }

[[windage]]
name = "module"
side_area_m2 = 2800
front_area_m2 = 1600
z_m = 35

[seafastening]
overhang = false
friction = 0.15
stoppers = [
  { name = "P1", at_m = [65, 18], pushes = "starboard" }, { name = "P2", at_m = [115, 18], pushes = "starboard" },
  { name = "S1", at_m = [65, -18], pushes = "port" }, { name = "S2", at_m = [115, -18], pushes = "port" },
  { name = "F", at_m = [125, 0], pushes = "aft" }, { name = "A", at_m = [55, 0], pushes = "forward" },
]
types.standard = { stiffness_t_mm = 100, capacity_t = 1500 }

[stability]
load_line_draft_m = 8
righting_arms = [[10, 1.3], [20, 2.6], [30, 3.2], [40, 2.7], [50, 1.4], [60, -0.1]]

[design]
hs_m = 10.5
mean_periods_s = [10.3, 11.4, 12.5, 13.6]
wind_1min_kn = 71
"""
AT_COG = '[sensors.cog]\nfiles = "*-MRU.csv"\n'
ON_DECK = '[sensors.deck]\nfiles = "*-mru.csv"\nx_from_ap_m = 90\nz_above_base_m = 15\n'
WORST = pd.Timestamp("2025-11-12T12:00")
DIRECTIONS = ["total_from_deg", "heading_deg", "speed_kn", "total_period_s"]


def storm(every_h=3, **at_worst):
    """A day of 9.6 m head seas, against 10.5 m approved. `at_worst` changes the report at its end."""
    times = pd.date_range("2025-11-10T12:00", "2025-11-13T12:00", freq=f"{every_h}h")
    hours = (times - times[0]) / pd.Timedelta(hours=1)
    stormy = (hours > 24) & (hours <= 48)
    log = pd.DataFrame(index=times).assign(
        lat=45.0,
        lon=-14.82 - 0.235 * hours,
        heading_deg=270.0,
        speed_kn=6.0,
        total_height_m=np.where(stormy, 9.6, 3.12 + hours / 100),
        total_period_s=12.0,
        total_from_deg=270.0,
        wind_speed_kn=np.where(stormy, 48, 20 + hours % 5),
        wind_from_deg=270.0,
    )
    for column, value in at_worst.items():
        log.loc[WORST, column] = value
    return log


def record(across_ms2=None, roll_deg=None, list_deg=0, end=WORST, minutes=20):
    """A sensor's samples, one a second, of a swing of 12 s."""
    times = pd.date_range(end=end - pd.Timedelta(seconds=1), periods=60 * minutes, freq="s")
    swing = np.sin(np.arange(len(times)) * np.pi / 6)
    columns = {"acc_y_ms2": across_ms2, "roll_deg": roll_deg}
    table = pd.DataFrame({name: peak * swing for name, peak in columns.items() if peak}, index=times)
    return table.assign(roll_deg=table["roll_deg"] + list_deg) if roll_deg else table


class Fleet:
    """Sister ships on one voyage, each with logs of her own."""

    def __init__(self, yard):
        self.yard = yard

    def sail(self, name, log, mru=None, more="", plan=PLAN):
        self.yard.write(f"vessels/{name}.toml", f'name = "{name}"\n{HULL}')
        self.yard.write(f"voyages/{name}.toml", f'vessel = "{name}"\n{plan}{more}')
        for suffix, table in (("", log), ("-mru", mru)):
            if table is not None:
                text = table.assign(vessel=name).to_csv(index_label="time", date_format="%Y-%m-%dT%H:%M:%SZ")
                self.yard.write(f"inbox/{name}{suffix}.csv", text)

    def get(self, columns, name, quantity, item=None):
        which = f"voyage = '{name}' AND quantity = '{quantity}' AND coalesce(item, '') = '{item or ''}'"
        return self.yard.one(f"SELECT {columns} FROM voyage_comparisons WHERE {which}")

    def at_worst(self, name, quantity, item=None):
        which = f"voyage = '{name}' AND quantity = '{quantity}' AND coalesce(item, '') = '{item or ''}'"
        hour = f"time_utc BETWEEN '{WORST - pd.Timedelta(hours=1)}' AND '{WORST}'"
        return self.yard.one(f"SELECT max(calculated_as_logged) FROM responses WHERE {which} AND {hour}")

    def verdicts(self, name):
        return self.yard.rows(
            f"SELECT quantity, item, verdict FROM voyage_comparisons WHERE voyage = '{name}' ORDER BY ALL"
        )

    def listed(self, view, name):
        rows = self.yard.rows(f"SELECT quantity FROM {view} WHERE voyage = '{name}' AND level = 'voyage'")
        return {quantity for (quantity,) in rows}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    """The motions that some ships log follow from what is calculated for the first."""
    fleet = Fleet(yard_at(tmp_path_factory.mktemp("evidence")))
    fleet.sail("H3", storm())
    fleet.yard.run()
    roll_deg, pitch_deg = (fleet.at_worst("H3", name) for name in ("roll", "pitch"))
    for every_h in (6, 12, 24):
        fleet.sail(f"H{every_h}", storm(every_h))
    for column in DIRECTIONS:
        fleet.sail(column, storm().drop(columns=column))
    beam = {"total_from_deg": 0, "wind_from_deg": 0}
    fleet.sail("beam", storm(**beam))
    fleet.sail("gale", storm(wind_speed_kn=150).drop(columns="wind_from_deg"))
    fleet.sail("pitching", storm(pitch_max_deg=1.5 * pitch_deg))
    fleet.sail("rolling", storm(24, roll_max_deg=1.25 * roll_deg))
    daily = storm(24).assign(pitch_max_deg=[None, None, None, 0.9 * pitch_deg])
    fleet.sail("yesterday", daily.assign(total_height_m=[3, 3, 3, 2.5], total_period_s=9))
    no_waves = {"total_height_m": np.nan, "wind_from_deg": 0}
    fleet.sail("bare-wind", storm(24, wind_speed_kn=195, **no_waves))
    fleet.sail("bare-list", storm(24, heel_deg=30, **no_waves))
    fleet.sail("rounding", storm(roll_max_deg=roll_deg + 0.01))
    fleet.sail("degrees", storm(roll_max_deg=np.floor(roll_deg + 0.5), pitch_max_deg=np.floor(pitch_deg + 0.5)))
    fleet.sail("calm", storm().assign(total_height_m=0.5, total_period_s=4.0, roll_max_deg=2.0))
    fleet.sail("listing", storm(), record(roll_deg=2, list_deg=-2.5))
    fleet.sail("midnight", storm().assign(total_from_deg=lambda log: np.where(log.index == "2025-11-12T03:00", 0, 270)))
    fleet.sail("unplaced", storm(), record(8))
    fleet.sail("unplaced-low", None, record(1))
    fleet.sail("placed", storm(24), record(8), AT_COG)
    fleet.sail("deck", storm(), record(4), ON_DECK)
    fleet.sail("between", storm(24), record(8, end=WORST - pd.Timedelta(hours=9)), AT_COG)
    rough = storm(24, total_height_m=16, **beam)
    fleet.sail("overruled", rough, record(1, minutes=100), AT_COG)
    fleet.sail("brief", rough, record(0.9 * fleet.get("threshold", "H3", "acceleration_y", "cog"), minutes=2), AT_COG)
    radar = storm()[["total_height_m"]].assign(measured=True)
    fleet.sail("radar", storm().assign(total_height_m=lambda log: log["total_height_m"] / 2), radar)
    fleet.yard.run()
    return fleet


@pytest.mark.parametrize("every_h", [6, 12, 24])
def test_one_storm_has_the_same_verdicts_however_often_it_is_reported(fleet, every_h):
    assert fleet.verdicts(f"H{every_h}") == fleet.verdicts("H3")
    assert fleet.listed("exceedances", f"H{every_h}") == {"load_line_draft"}
    for key in (("acceleration_y", "cog"), ("acceleration_x", "top"), ("seafastening_utilisation",)):
        own, full = (fleet.get("judged_on, verdict, judged_value", name, *key) for name in (f"H{every_h}", "H3"))
        assert own == ("as_logged", "within", pytest.approx(full[2]))


@pytest.mark.parametrize("lacking", DIRECTIONS)
def test_a_bound_is_within_below_the_limit_and_only_a_possible_exceedance_above_it(fleet, lacking):
    columns = "judged_on, verdict, ratio, unknown_because"
    judged_on, verdict, ratio, because = fleet.get(columns, lacking, "seafastening_utilisation")
    assert (judged_on, verdict, ratio > 1) == ("worst_heading", "unknown", True)
    assert f"inbox/{lacking}.csv, line" in because
    assert "Log their direction and period" in because
    assert "seafastening_utilisation" in fleet.listed("possible_exceedances", lacking)
    assert fleet.listed("exceedances", lacking) == {"load_line_draft"}
    assert fleet.get("judged_on, verdict", lacking, "seafastening_load", "F") == ("worst_heading", "within")


def test_a_bound_allows_for_the_speed_that_she_keeps(fleet):
    """A design has her stopped in that sea. She logs 6 kn, and where she logs none her fixes show 10."""
    head_sea, at_6_kn, at_10_kn = (
        fleet.get("judged_value", name, "acceleration_x", "top") for name in ("H3", "total_from_deg", "speed_kn")
    )
    assert head_sea < at_6_kn < 0.97 * at_10_kn


def test_the_loading_condition_needs_no_heading_to_exceed_its_limit(fleet):
    assert fleet.get("judged_on, verdict", "heading_deg", "load_line_draft") == ("condition", "exceeded")


def test_a_beam_sea_that_came_exceeds_the_limit(fleet):
    assert fleet.get("judged_on, verdict", "beam", "seafastening_utilisation") == ("as_logged", "exceeded")


def test_a_wind_with_no_direction_proves_no_exceedance(fleet):
    assert fleet.get("judged_on, verdict", "gale", "wind_heel") == ("worst_heading", "unknown")
    verdict, because = fleet.get("verdict, unknown_because", "gale", "seafastening_utilisation")
    assert (verdict, "wind from the worst direction" in because) == ("unknown", True)


def test_waves_that_are_left_out_keep_the_loads_from_being_within(fleet):
    verdict, ratio, because = fleet.get("verdict, ratio, unknown_because", "midnight", "seafastening_utilisation")
    assert (verdict, ratio < 1) == ("unknown", True)
    assert "2025-11-12 03:00 UTC" in because
    assert "midnight" in because


def test_a_logged_motion_above_the_calculation_raises_the_loads_of_its_plane_in_proportion(fleet):
    def raised(name, axis):
        return fleet.at_worst(name, f"acceleration_{axis}", "cog") / fleet.at_worst("H3", f"acceleration_{axis}", "cog")

    assert [raised("pitching", axis) for axis in "xyz"] == pytest.approx([1.5, 1, 1.5])
    assert [raised("rolling", axis) for axis in "xyz"] == pytest.approx([1, 1.25, 1])
    assert fleet.get("verdict", "pitching", "cargo_force_longitudinal") == "exceeded"
    assert fleet.get("verdict", "pitching", "cargo_force_transverse") == "within"
    assert fleet.at_worst("pitching", "pitch") == fleet.at_worst("H3", "pitch")


@pytest.mark.parametrize("name", ["rounding", "degrees"])
def test_a_difference_within_the_logs_rounding_changes_nothing(fleet, name):
    for quantity in ("seafastening_utilisation", "cargo_force_longitudinal"):
        assert fleet.get("verdict, ratio", name, quantity) == fleet.get("verdict, ratio", "H3", quantity)


def test_a_roll_that_the_logged_waves_cannot_explain_adds_only_its_own_swing(fleet):
    across_ms2 = fleet.get("judged_value", "calm", "acceleration_y", "cog")
    assert G * np.sin(np.radians(2)) < across_ms2 < 2 * G * np.sin(np.radians(2))


@pytest.mark.parametrize("name", ["bare-wind", "bare-list"])
def test_a_wind_or_a_list_with_no_waves_beside_it_is_not_lost_to_the_loads(fleet, name):
    verdict, because = fleet.get("verdict, unknown_because", name, "seafastening_utilisation")
    assert (verdict, "2025-11-12 12:00 UTC" in because) == ("unknown", True)


def test_a_days_largest_pitch_beside_the_next_noons_low_sea_proves_no_load(fleet):
    verdict, ratio, judged_on = fleet.get("verdict, ratio, judged_on", "yesterday", "acceleration_x", "cog")
    assert (verdict, ratio > 1, judged_on) == ("unknown", True, "as_logged")


def test_a_steady_list_adds_its_share_of_gravity(fleet):
    upright, listing = (fleet.at_worst(name, "acceleration_y", "cog") for name in ("H3", "listing"))
    assert listing == pytest.approx(upright + G * np.sin(np.radians(2.5)))
    assert fleet.at_worst("listing", "cargo_force_transverse") > fleet.at_worst("H3", "cargo_force_transverse") + 350


def test_a_sensor_with_no_place_can_exceed_doubtfully_and_is_never_within(fleet):
    columns = "observed, judged_on, verdict"
    assert fleet.get(columns, "unplaced", "acceleration_y", "cog") == (pytest.approx(8), "observed", "exceeded")
    assert fleet.yard.rows(
        "SELECT DISTINCT doubtful FROM exceedances WHERE voyage = 'unplaced' AND starts_with(quantity, 'acceleration_y')"
    ) == [(True,)]
    assert fleet.get("observed, verdict", "unplaced-low", "acceleration_y", "cog") == (pytest.approx(1), "unknown")


def test_a_sensor_at_the_point_is_judged_as_measured_and_the_loads_follow_it(fleet):
    assert fleet.get("judged_value, judged_on, verdict", "placed", "acceleration_y", "cog") == (
        pytest.approx(8),
        "observed",
        "exceeded",
    )
    assert fleet.yard.rows("SELECT DISTINCT doubtful FROM exceedances WHERE voyage = 'placed'") == [(False,)]
    assert fleet.get("judged_value", "placed", "cargo_force_transverse") == pytest.approx(9000 * 8 / G)
    assert fleet.get("verdict", "placed", "seafastening_utilisation") == "exceeded"


def test_a_sensor_elsewhere_raises_every_point_in_proportion(fleet):
    factor = 4 / fleet.at_worst("deck", "acceleration_y", "deck")
    assert factor > 1.2
    for point in ("cog", "top"):
        plain = fleet.at_worst("H3", "acceleration_y", point)
        assert fleet.get("judged_value, judged_on", "deck", "acceleration_y", point) == (
            pytest.approx(factor * plain),
            "as_logged",
        )


def test_a_sensor_far_from_any_wave_report_exceeds_and_leaves_the_loads_in_doubt(fleet):
    assert fleet.get("verdict", "between", "acceleration_y", "cog") == "exceeded"
    verdict, because = fleet.get("verdict, unknown_because", "between", "seafastening_utilisation")
    assert (verdict, "between-mru.csv" in because) == ("unknown", True)


def test_a_sensor_overrules_the_calculation_unless_its_record_is_too_short(fleet):
    verdict, calculated, threshold = fleet.get(
        "verdict, calculated_as_logged, threshold", "overruled", "acceleration_y", "cog"
    )
    assert (verdict, calculated > threshold) == ("within", True)
    verdict, because = fleet.get("verdict, unknown_because", "brief", "acceleration_y", "cog")
    assert (verdict, "longer record" in because) == ("unknown", True)


def test_a_measured_height_takes_the_lookouts_direction(fleet):
    measured, seen = (fleet.get("judged_on, judged_value", name, "acceleration_y", "cog") for name in ("radar", "H3"))
    assert measured == ("as_logged", pytest.approx(seen[1]))


def test_calculated_is_never_better_than_as_logged(fleet):
    better = (
        "CASE worse WHEN 'higher' THEN calculated < calculated_as_logged ELSE calculated > calculated_as_logged END"
    )
    for view in ("responses", "comparisons", "voyage_comparisons"):
        assert fleet.yard.one(
            f"SELECT count_if({better}), count(calculated_as_logged) > 100 FROM {view} JOIN quantities USING (quantity)"
        ) == (0, True)


def test_a_force_with_the_weight_in_it_has_its_dynamic_share_beside_it(fleet):
    whole, dynamic = (fleet.get("judged_value", "H3", f"cargo_force_vertical{end}") for end in ("", "_dynamic"))
    assert whole - dynamic == pytest.approx(9000)


def test_a_possible_exceedance_stays_in_the_rates_and_a_limit_has_no_nominal_rate(fleet):
    rate = "SELECT n, exceeded, exceeded_with_doubts, nominal_rate, verdict FROM exceedance_stats WHERE quantity = 'seafastening_utilisation' AND level = 'voyage' AND group_name = '{}'"
    assert fleet.yard.one(rate.format("heading_deg")) == (1, 0, 1, None, None)
    assert fleet.yard.one(rate.format("beam")) == (1, 1, 1, None, None)


def test_a_thinned_log_that_keeps_its_worst_report_gives_no_exceedance_that_the_full_log_lacks(yard):
    fleet, rng, compared = Fleet(yard), np.random.default_rng(13), 0
    for ship in "ABC":
        log = storm()
        count = len(log)
        log["total_height_m"] = rng.uniform(2, 11, count).round(1)
        log["total_period_s"] = rng.integers(9, 16, count)
        log["total_from_deg"] = np.where(rng.random(count) < 0.2, np.nan, rng.integers(0, 36, count) * 10)
        log["wind_speed_kn"] = (5 * log["total_height_m"]).round()
        log["roll_max_deg"] = (log["total_height_m"] * rng.uniform(0.3, 2, count)).round(1)
        log["pitch_max_deg"] = (log["total_height_m"] * rng.uniform(0.2, 0.7, count)).round(1)
        worst = int(log["total_height_m"].argmax())
        for every_h in (3, 6, 12, 24):
            fleet.sail(f"{ship}{every_h}", log.iloc[worst % (every_h // 3) :: every_h // 3])
    yard.run()
    exceeded = "SELECT quantity, item FROM voyage_comparisons WHERE voyage = '{}' AND verdict = 'exceeded'"
    for ship in "ABC":
        for every_h in (6, 12, 24):
            thinned = set(yard.rows(exceeded.format(f"{ship}{every_h}")))
            assert thinned <= set(yard.rows(exceeded.format(f"{ship}3")))
            compared += len(thinned) > 1
    assert compared >= 3


@pytest.mark.parametrize(
    ("sensor", "said"),
    [
        ('[sensors.deck]\nfiles = "a.csv"\nx_from_ap_m = 90', "lacks z_above_base_m"),
        ('[sensors.top]\nfiles = "a.csv"\nx_from_ap_m = 90\nz_above_base_m = 15', "Rename the sensor"),
        ("[sensors.deck]\nx_from_ap_m = 90\nz_above_base_m = 15", "files"),
    ],
)
def test_a_sensor_whose_place_or_files_are_unclear_is_refused(yard, hindsea, sensor, said):
    Fleet(yard).sail("A", None, more=sensor)
    outcome = hindsea("design", yard.root / "voyages/A.toml")
    assert outcome.status != 0
    assert said in outcome.err
