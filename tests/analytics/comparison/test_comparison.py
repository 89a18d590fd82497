"""Verdicts, events and rates, through the nightly steps."""

import math

import pytest

RATE = "SELECT population, n, exceeded FROM exceedance_stats WHERE quantity = 'wave_height' AND level = 'voyage' AND \"grouping\" = 'all' ORDER BY 1"


@pytest.fixture(scope="module")
def fleet(yard_at, tmp_path_factory):
    """A ship for each test that does not look at the fleet's rates."""
    yard = yard_at(tmp_path_factory.mktemp("comparison"))

    def ship(name, design=None, **columns):
        yard.log(f"{name}.csv", vessel=name, **columns)
        if design:
            yard.voyage(name, f"[design]\n{design}", vessel=name)

    ship(
        "combined",
        count=5,
        start="2020-03-01T12:00",
        every_h=1,
        sea_height_m=[3, None, 2, 3, 1],
        sea_period_s=[6, None, 6, 6, 4],
        swell_height_m=[4, 2.5, 2, 4, 2],
        swell_period_s=[11, 11, 7, 11, 11],
        swell2_height_m=[None, None, None, None, 2],
        total_height_m=[None, None, None, 4.4, None],
    )
    times = ["01T01:30-03:00", "01T01:31-03:00", "02T00:00Z", "02T04:00Z", "03T04:00Z"]
    ship("night", count=5, time=[f"2020-03-{time}" for time in times], lon=-60, measured=["false"] * 4 + ["true"])
    ship("storm", "hs_m = 14", sea_height_m={2: 11, 3: 12, 6: 11}, wind_speed_kn={2: 45, 3: 45, 6: 45})
    ship("equal", "hs_m = 1.3", sea_height_m=0.5, swell_height_m=1.2)
    ship("left-out", "hs_m = 5", sea_height_m={1: 5.5, 2: 55})  # the second report is at 01:30 by the sun
    ship("hourly", every_h=1, count=60, measured="true")
    ship("rolling", "roll_mean_deg = 2.5", roll_significant_deg=2)
    yard.run()
    return yard


def of(vessel, quantity="wave_height", view="voyage_comparisons"):
    return f"FROM {view} WHERE starts_with(voyage, '{vessel}') AND quantity = '{quantity}'"


def test_wave_heights_combine_as_van_hoorn_says(fleet):
    heights = fleet.rows("SELECT wave_height_m FROM observations WHERE vessel = 'combined' ORDER BY time_utc")
    assert [row[0] for row in heights] == [5, 2.5, 2, 4.4, 3]


def test_midnight_follows_the_logs_zone_or_else_the_sun_and_spares_wind_and_instruments(fleet):
    flagged = fleet.rows("SELECT 'midnight' IN flags FROM observations WHERE vessel = 'night' ORDER BY time_utc")
    assert [row[0] for row in flagged] == [True, False, False, True, False]
    assert [fleet.one(f"SELECT usable_values {of('night', name)}") for name in ("wave_height", "wind_speed")] == [3, 5]


def test_an_area_is_judged_against_the_sailed_value_and_the_voyage_against_its_design(fleet):
    assert fleet.one(f"SELECT observed, ratio, verdict {of('storm')}") == (12, pytest.approx(12 / 14), "within")
    sailed, ratio, verdict = fleet.one(f"SELECT sailed, ratio, verdict {of('storm', view='comparisons')} AND area = 24")
    assert (ratio, verdict) == (pytest.approx(12 / sailed), "exceeded")
    events = f"SELECT level, value, reports, source_line {of('storm', view='exceedances')} ORDER BY time_utc"
    assert fleet.rows(events) == [("area", 12, 2, 5), ("area", 11, 1, 8)]


def test_a_value_equal_to_its_design_is_within(fleet):
    assert fleet.one(f"SELECT verdict {of('equal')}") == "within"


def test_a_value_that_was_left_out_is_listed_when_it_would_have_exceeded(fleet):
    assert fleet.one(f"SELECT observed, verdict {of('left-out')}") == (2, "within")
    listed = fleet.rows("SELECT value, flags FROM left_out_exceedances WHERE voyage = 'left-out' ORDER BY time_utc")
    found = [(value, {"midnight", "out_of_range"} & set(flags)) for value, flags in listed]
    assert found == [(5.5, {"midnight"}), (55, {"out_of_range"})]


def test_coverage_is_the_share_of_hours_within_twelve_of_a_usable_value(yard):
    yard.voyage(more="[design]\nwind_10min_kn = 20\nhs_m = 2.5")
    yard.log(
        wind_speed_kn=[15 if step in (0, 10, 11) else None for step in range(41)],
        sea_height_m=[3 if step == 2 else None for step in range(41)],
    )
    yard.run()
    verdicts = {
        row[0]: row[1:] for row in yard.rows("SELECT quantity, coverage, verdict, in_rates FROM voyage_comparisons")
    }
    assert verdicts["wind_speed"] == (pytest.approx((12 + 30) / 240), "unknown", False)
    assert verdicts["wave_height"] == (pytest.approx(24 / 240), "exceeded", False)
    assert yard.rows(RATE) == [("declared", 0, 0)]
    assert yard.one("SELECT count(*) FROM exceedances") == 1


def test_only_whole_well_logged_voyages_enter_the_rates_and_populations_stay_apart(yard):
    for vessel, more in {"A": "", "B": "", "C": 'exclude = "Towed"', "D": "ballast = true"}.items():
        yard.voyage(vessel, f"{more}\n[design]\nhs_m = 4", vessel=vessel)
        yard.log(f"{vessel}.csv", vessel=vessel, sea_height_m={2: 2 if vessel == "A" else 5})
    yard.log("long.csv", vessel="LONG", start="2020-01-01", count=9)
    yard.log("short.csv", vessel="SHORT", start="2020-01-01", count=8)
    yard.log("slow.csv", vessel="SLOW", start="2020-01-01", count=12, lon=[-50 + step / 4 for step in range(12)])
    yard.log("sailing.csv", vessel="SAILING")
    yard.run()
    assert yard.rows(RATE) == [("ballast", 1, 1), ("declared", 2, 1), ("detected", 1, 0)]
    assert dict(yard.rows("SELECT vessel, left_out_because FROM voyages WHERE left_out_because IS NOT NULL")) == {
        "C": "Excluded: Towed",
        "SHORT": "It lasted under 48 h.",
        "SLOW": "It covered under 200 nm.",
        "SAILING": "It is not complete.",
    }


def test_rates_are_given_with_and_without_doubtful_values(yard):
    yard.voyage(more="[design]\nhs_m = 3")
    yard.log(
        sea_height_m=[2, 1.5, 3.5] + [2, 1.5] * 19,
        sea_period_s=7,
        swell_height_m={2: 3.5},
        swell_period_s={2: 7},
        wind_speed_kn=[20, 22, 25] * 13 + [20] * 2,
    )
    yard.run()
    both = "SELECT rate, rate_without_doubtful FROM exceedance_stats WHERE quantity = 'wave_height' AND level = 'voyage' AND \"grouping\" = 'all'"
    assert yard.one(both) == (1, 0)
    assert yard.one("SELECT value, doubtful FROM exceedances") == (3.5, True)
    doubt = yard.one("SELECT coalesce(detail, meaning) FROM observation_flags WHERE severity = 'doubtful' LIMIT 1")
    assert doubt in yard.one("SELECT doubtful_because FROM exceedances")


def test_the_expected_chance_counts_one_report_in_three_hours(fleet):
    scale, shape = fleet.one("SELECT weibull_scale_m, weibull_shape FROM climate WHERE area = 24 AND month = 3")
    design, chance = fleet.one(f"SELECT sailed, expected_chance {of('hourly')}")
    assert chance == pytest.approx(1 - (1 - math.exp(-((design / scale) ** shape))) ** 20)


def test_a_significant_amplitude_is_judged_as_the_mean_that_goes_with_it(fleet):
    assert fleet.one(f"SELECT observed, ratio {of('rolling', 'roll_mean')}") == (1.25, 0.5)
