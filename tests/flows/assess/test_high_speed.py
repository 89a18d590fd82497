"""The figures of CCDoTT's report. It prints no particulars of its multihulls: those here follow from its results."""

import math

import numpy as np
import pytest

from hindsea.flows import assess
from hindsea.models import InputError
from hindsea.models.high_speed.regressions import FITS, bow_acceleration_ms2

LENGTHS = {"deep-v": 100.2, "catamaran": 73, "trimaran": 121.3}


def fast(hull, length_m=None, **section):
    return {"vessel": {"name": "Fast", "lpp_m": length_m or LENGTHS[hull]}, "high_speed": {"hull": hull, **section}}


@pytest.fixture
def in_sea(results):
    def run(hull, hs_m, speed_kn, length_m=None, **sea):
        found = results(fast(hull, length_m, seas=[{"name": "s", "hs_m": hs_m, "speed_kn": speed_kn, **sea}]))
        return {key[0]: result for key, result in found.items() if key[1] == "s"}

    return run


def test_the_example_gives_the_reports_figures_and_25_psi_where_it_doubles_12_6_to_35(repository):
    found = {(r.name, r.item): (r.value, r.unit) for r in assess(repository / "examples/fast-monohull.toml").checks}
    assert found["slam_rate", "4.2 m at 10 kn"] == (pytest.approx(42, abs=0.5), "1/h")
    assert found["bow_acceleration", "3.25 m at 30 kn"] == (pytest.approx(7.99, abs=0.005), "m/s2")
    assert found["slam_pressure", "5 m at 20 kn"] == (pytest.approx(25, abs=0.5), "psi")


def test_the_speed_factor_rises_by_30_percent_from_10_to_40_kn(in_sea):
    slow, quick = (in_sea("deep-v", 3, speed)["bending_speed_factor"].value for speed in (10, 40))
    assert quick / slow == pytest.approx(1.3, abs=0.005)


def test_the_trimaran_slams_and_accelerates_as_printed(in_sea):
    seconds = [3600 / in_sea("trimaran", *state)["slam_rate"].value for state in ((5, 10), (7, 5))]
    assert seconds == pytest.approx([115, 156], abs=0.5)
    assert in_sea("trimaran", 7.5, 15)["bow_acceleration"].value == pytest.approx(9.8, abs=0.05)


@pytest.mark.parametrize("hull", FITS)
def test_no_acceleration_is_ever_negative(hull):
    values = bow_acceleration_ms2(hull, *np.meshgrid(np.arange(0, 15, 0.01), np.arange(0, 60, 0.25)))
    assert np.nanmin(values) > 0


@pytest.mark.parametrize(
    ("state", "more", "name", "reason"),
    [
        (("catamaran", 5, 35), {}, "bow_acceleration", "at 5 m the regression for a catamaran holds from 15 to 25 kn"),
        (("catamaran", 3.25, 15), {}, "bow_acceleration", "holds from 18.5 to 25 kn"),
        (("deep-v", 1, 20), {}, "bow_acceleration", "holds in seas of 2.5 to 9 m"),
        (("deep-v", 3, 20), {"heading_deg": 90}, "bow_acceleration", "head and bow seas"),
        (("deep-v", 3, 20), {"length_m": 60}, "bow_acceleration", "within 10% of the report's 100.2 m deep-v"),
        (("deep-v", 5, 20), {"length_m": 30}, "slam_rate", "within 50%"),
        (("deep-v", 5, 45), {}, "slam_rate", "no further than 40 kn"),
        (("catamaran", 5, 20), {}, "slam_rate", "not for a catamaran"),
        (("trimaran", 5, 20), {}, "slam_pressure", "not for a trimaran"),
        (("deep-v", 1, 30), {"heading_deg": 0}, "encounter_frequency", "overtakes"),
    ],
)
def test_outside_its_hull_or_range_a_regression_is_unknown_with_the_reason(in_sea, state, more, name, reason):
    result = in_sea(*state, **more)[name]
    assert (result.value, result.verdict) == (None, "unknown")
    assert reason in result.note


@pytest.mark.parametrize(("hs_m", "speed_kn", "heading_deg"), [(4.1, 10, 180), (5.9, 9, 180), (8, 4, 180), (8, 20, 90)])
def test_there_are_no_slams_below_the_onset_or_in_beam_seas(in_sea, hs_m, speed_kn, heading_deg):
    assert in_sea("deep-v", hs_m, speed_kn, heading_deg=heading_deg)["slam_rate"].value == 0


def test_with_no_stated_acceleration_the_slam_pressure_is_still_the_reports_12_6_psi(example, results):
    ship = example("fast-monohull")
    del ship["high_speed"]["seas"][-1]["slam_acceleration_ms2"]
    assert results(ship)["slam_pressure_mean", "5 m at 20 kn"].value == pytest.approx(12.6, rel=0.02)


def test_the_catamarans_loads_are_the_reports_with_2621_ft_lt_where_it_converts_7_96_mnm_to_2424(results):
    particulars = {"waterline_beam_m": 5.29, "block_coefficient": 0.73, "wave_coefficient": 0.7}
    sections = fast("catamaran", side_force_arm_m=6, still_water_moment_t_m="300 ft-LT", **particulars)
    found = results(sections | {"condition": {"draft_m": 3.58}})
    printed = {
        "side_force": 693,
        "roll_connecting_moment": 13650,
        "pitch_connecting_moment": 21600,
        "rule_bending_moment_hogging": 1813,
        "rule_bending_moment_sagging": 2621,
        "total_bending_moment_sagging": 2321,
    }
    assert {name: found[name].value for name in printed} == pytest.approx(printed, rel=0.01)
    assert results(sections)["side_force"].missing == ("condition.draft_m",)
    sections["high_speed"]["waterplane_coefficient"] = sections["high_speed"].pop("wave_coefficient")
    assert results(sections)["rule_bending_moment_sagging"].missing == ("high_speed.wave_coefficient",)


def test_the_trimarans_loads_follow_its_formulas_in_feet_and_long_tons(results):
    sides = {"side_hull_length_m": "150 ft", "side_hull_draft_m": "9 ft", "side_hulls_displacement_t": "200 LT"}
    found = results(fast("trimaran", waterline_beam_m="36 ft", **sides))
    assert found["lifetime_bending_moment"].value == pytest.approx(80800, rel=0.002)
    assert found["side_force"].value == pytest.approx(99.4, abs=0.05)
    assert found["pitch_connecting_moment"].verdict == "unknown"


def test_froude_scaling_takes_a_moment_by_the_fourth_power_and_its_rao_by_l2_b(results):
    model = {"name": "m", "unit": "kN.m", "length_m": 4, "value": 2, "hs_m": 0.2, "speed_kn": 4, "period_s": 1.6}
    flat = {"name": "r", "unit": "kN.m", "length_m": 25, "beam_m": 5, "rao": [[0.4, 3], [12, 3]]}
    narrow = flat | {"name": "n", "rao": [[2, 3], [3, 3]]}
    sea = {"name": "s", "hs_m": 4, "speed_kn": 10, "mean_period_s": 8}
    found = results(fast("deep-v", 100, waterline_beam_m=10, measured=[model, flat, narrow], seas=[sea]))
    names = ("response", "wave_height", "speed", "period")
    assert [found[f"scaled_{name}", "m"].value for name in names] == pytest.approx([2 * 25**4, 5, 20, 8])
    assert found["scaled_rao", "r: 0.2 rad/s"].value == pytest.approx(3 * 4**2 * 2)
    assert found["scaled_significant", "r: s"].value == pytest.approx(96 * 4 / 2, rel=0.002)
    assert "outside the measured frequencies" in found["scaled_significant", "n: s"].note


def service(hull="deep-v", levels=None, speed_kn=12, **route):
    routes = [{"name": "r", "area_hours": {"9": 300}, "months": [1], "trips_per_year": 2, **route}]
    return fast(hull, speed_kn=speed_kn) | {"long_term": {"years": 5, "routes": routes, "levels": levels or {}}}


def test_the_long_term_figures_are_the_integrals_over_the_climates_weibull(results):
    from scipy import integrate, stats

    from hindsea.models.climate.builtin import builtin_climate

    waves = builtin_climate().waves[9, 1]
    weibull = stats.weibull_min(waves.shape, scale=waves.scale_m)
    found = results(service(levels={"wave_height": 10}))

    def slams(speed_kn):
        rate = lambda hs: 30 * (720 / hs**0.5 + 46.8 * speed_kn / hs) / 328.74  # noqa: E731
        return 300 * integrate.quad(lambda hs: rate(hs) * weibull.pdf(hs), 4.2, 30)[0]

    sector = math.radians(67.5)
    assert found["expected_slams_head_seas", "r"].value == pytest.approx(slams(12), rel=1e-3)
    assert found["expected_slams", "r"].value == pytest.approx(0.375 * slams(12 * math.sin(sector) / sector), rel=1e-3)
    assert found["expected_slams", "service life"].value == pytest.approx(10 * found["expected_slams", "r"].value)
    assert found["wave_height_hours_beyond", "r"].value == pytest.approx(300 * weibull.sf(10))
    assert found["wave_height_chance_beyond", "r"].value == pytest.approx(100 * (1 - weibull.cdf(10) ** 100))
    lifetime_m = weibull.ppf(0.95 ** (1 / 1000))
    assert found["wave_height_long_term", "service life"].value == pytest.approx(lifetime_m, abs=0.05)


def test_a_long_term_figure_that_depends_on_seas_outside_the_regression_is_unknown(results):
    found = results(service(levels={"bow_acceleration": 8, "roll": 10}, speed_kn=28))
    assert found["bow_acceleration_long_term", "r"].verdict == "unknown"
    assert "between" in found["bow_acceleration_hours_beyond", "r"].note
    assert "needs a voyage's file" in found["roll_hours_beyond", "r"].note
    assert "not for a catamaran" in results(service("catamaran"))["expected_slams", "r"].note


@pytest.mark.parametrize(
    ("route", "message"),
    [({"area_hours": {"999": 3}}, "there is no area 999"), ({"trips_per_year": 40}, "12,000 h a year")],
)
def test_an_impossible_service_is_refused(results, route, message):
    with pytest.raises(InputError, match=message):
        results(service(**route))


def test_a_service_speed_of_zero_is_refused_since_no_route_would_end(example, results):
    ship = example("fast-monohull")
    ship["high_speed"]["speed_kn"] = 0
    with pytest.raises(InputError, match=r"high_speed\.speed_kn"):
        results(ship)
