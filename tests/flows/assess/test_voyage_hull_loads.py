"""A voyage with a girder and a high-speed section, through the nightly run."""

import shutil

import pytest

from hindsea.analytics.predictions.rows import explained_values
from hindsea.analytics.predictions.values import predict_engineering
from hindsea.flows.commands.assess import assess, save_charts
from hindsea.flows.project import open_voyage
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.settings.design import DesignSettings

SECTIONS = """
[condition]
displacement_t = 4000

[girder]
weights = "../vessels/weights.csv"
inertia_m4 = 8
points = [{ name = "a", x_from_ap_m = 30, tolerance_arcmin = 14 }, { name = "b", x_from_ap_m = 70 }]
allowable.sea = [{ shear_t = 500, hogging_t_m = 9000, sagging_t_m = 9000 }]
allowable.total = [{ shear_t = 2000, hogging_t_m = 16000, sagging_t_m = 16000 }]

[high_speed]
hull = "deep-v"
allowable_slams_per_h = 30
"""
WEIGHTS = "from_m,to_m,ship_t\n0,100,3600\n25,75,400\n"
STORM = {20: 7.0, 21: 5.0}


def slams_per_h(hs_m, knots_into_it):
    return 30 * (720 / hs_m**0.5 + 46.8 * knots_into_it / hs_m) / (100 / 0.3048)


def build(yard, more=""):
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 100\nbeam_m = 14\ndepth_m = 10\nhull = "box"\n')
    yard.write("vessels/weights.csv", WEIGHTS)
    return yard.voyage(more=SECTIONS + more)


@pytest.fixture(scope="module")
def sailed(yard_at, tmp_path_factory):
    yard = yard_at(tmp_path_factory.mktemp("hull"))
    build(yard)
    waves = {"sea_height_m": STORM, "sea_period_s": 9, "sea_from_deg": [90] * 21 + [180] * 20}
    yard.log(start="2020-03-01T01:00", heading_deg=90, speed_kn=12, **waves)
    assert not yard.run().refused
    return yard


def series(yard, quantity, column="calculated"):
    return [
        row[0] for row in yard.rows(f"SELECT {column} FROM responses WHERE quantity = '{quantity}' ORDER BY time_utc")
    ]


def test_bending_rotation_and_slams_follow_the_logged_seas_and_the_storm_exceeds_their_limits(sailed):
    for quantity in ("bending_utilisation", "rotation", "slam_rate"):
        values = series(sailed, quantity)
        assert min(values[20:22]) > max(values[:20] + values[22:])
        verdict, limit = sailed.one(
            f"SELECT verdict, limit_value FROM voyage_comparisons WHERE quantity = '{quantity}'"
        )
        assert verdict == "exceeded"
        assert values[19] < limit < values[20]
    assert series(sailed, "slam_rate")[20:22] == pytest.approx([slams_per_h(7, 12), slams_per_h(5, 11.8)])
    assert series(sailed, "slam_rate", "calculated_as_logged")[19:22] == pytest.approx([0, slams_per_h(7, 12), 0])
    head, beam = series(sailed, "wave_bending_moment", "calculated_as_logged")[19:23:3]
    assert head > 1.1 * beam


def test_a_pitch_above_the_calculation_raises_the_hulls_loads_or_leaves_only_their_bound(yard):
    path = build(yard)
    path.write_text(path.read_text().replace("displacement_t = 4000", "displacement_t = 4000\ngm_m = 1.5"))
    waves = {"sea_period_s": 9, "sea_from_deg": 90, "heading_deg": 90, "speed_kn": 12, "interval_h": 3}
    yard.log(start="2020-03-01T12:00", every_h=1, count=3, **waves)
    yard.run()
    pitch_deg = series(yard, "pitch", "calculated_as_logged")[0]
    bound = series(yard, "wave_bending_moment")[2]
    yard.log(start="2020-03-01T12:00", every_h=1, count=3, pitch_max_deg=[None, 2 * pitch_deg, 5 * pitch_deg], **waves)
    yard.run()
    plain, doubled, unexplained = series(yard, "wave_bending_moment", "calculated_as_logged")
    assert (doubled, unexplained) == (pytest.approx(2 * plain), None)
    assert series(yard, "wave_bending_moment")[2] > 3 * bound


def test_a_milder_area_does_not_stand_for_one_whose_value_is_unknown(yard):
    """Her regression ends below the North Atlantic's design wave, and holds for the tropics'."""
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 100\n')
    route = "departure = 2020-01-05T00:00:00Z\nspeed_kn = 20\nwaypoints = [[0, -25], [52, -25]]\n"
    yard.write("voyages/north.toml", f'vessel = "SHIP1"\n{route}[high_speed]\nhull = "deep-v"\n')
    yard.run()
    known = "SELECT count(value) FILTER (area IS NOT NULL) > 0, count(value) FILTER (area IS NULL) FROM predictions"
    assert yard.one(f"{known} WHERE quantity = 'bow_acceleration'") == (True, 0)


def test_the_utilisation_is_the_still_water_moment_and_the_waves_over_the_allowable(sailed):
    wave_t_m = series(sailed, "wave_bending_moment")[20] / 9.80665e-3
    assert series(sailed, "bending_utilisation")[20] == pytest.approx((2500 + wave_t_m) / 160, rel=0.01)
    assert series(sailed, "departure_bending_utilisation")[0] == pytest.approx(2500 / 90)


def test_assess_gives_the_design_values_of_the_warehouse_and_draws_the_girder(sailed, tmp_path):
    assessment = assess(sailed.root / "voyages/east.toml")
    found = {(result.name, result.item): result.value for result in assessment.checks}
    for quantity, item in (("bending_utilisation", "design sea"), ("rotation", "design sea: a to b")):
        design = sailed.one(f"SELECT engineering FROM voyage_comparisons WHERE quantity = '{quantity}'")
        assert found[quantity, item] == pytest.approx(design, rel=0.01)
    assert found["hours_at_sea", "this voyage"] == pytest.approx(240, abs=1)
    assert [path.name for path in save_charts(assessment.file, tmp_path)] == ["east-girder.png"]


def test_an_approved_wave_moment_carries_through_to_the_utilisation(yard):
    path = build(yard, "[design]\nwave_bending_moment_mnm = 49.03\n")
    found = {(result.name, result.item): result.value for result in assess(path).checks}
    assert found["bending_utilisation", "design sea"] == pytest.approx((2500 + 5000) / 160, rel=0.01)


def test_a_changed_table_is_noticed_and_one_that_sinks_her_refuses_only_that_voyage(sailed, yard_at, tmp_path):
    yard = yard_at(shutil.copytree(sailed.root, tmp_path / "copy", symlinks=True))
    yard.write("vessels/weights.csv", WEIGHTS.replace(",400", ",2000"))
    assert "weights come to 5,600 t" in yard.run().refused["voyages/east.toml"]
    yard.voyage(more=SECTIONS.replace("4000", "5600"))
    warnings = " ".join(yard.run().warnings)
    assert "beyond its allowables in: departure" in warnings
    assert series(yard, "departure_bending_utilisation")[0] == pytest.approx(12500 / 90)
    yard.write("vessels/weights.csv", WEIGHTS.replace(",400", ",40000"))
    assert "displaces only" in yard.run().refused["voyages/east.toml"]


def test_the_logged_slams_stand_beside_the_climates_for_the_same_hours(sailed):
    rows = sailed.rows(
        "SELECT measure, planned, logged_h, expected, logged FROM long_term WHERE quantity = 'slam_rate'"
    )
    found = {measure: figures for measure, *figures in rows}
    assert found["slams"][3] == pytest.approx(6 * slams_per_h(7, 12))
    assert found["slams_head_seas"][3] == pytest.approx(6 * (slams_per_h(7, 12) + slams_per_h(5, 11.8)))
    assert found["hours_beyond"][3] == 12
    for planned, logged_h, expected, _ in found.values():
        assert logged_h == 240  # the last of the 41 reports is at local midnight, and is left out
        assert expected == pytest.approx(planned, rel=0.03)


def test_the_girder_takes_every_heading_and_the_range_of_periods_and_names_what_governs(yard):
    def girder_values(method):
        transport, reader = open_voyage(build(yard))
        settings = reader.settings.model_copy(update={"design": DesignSettings(method=method)})
        values = explained_values(predict_engineering([transport], builtin_climate(), settings))
        return {(row["quantity"], row["item"]): row for row in values if "heading_deg" in row["details"]}

    ours, papers = girder_values("van-hoorn"), girder_values("van-hoorn-paper")
    assert {"wave_bending_moment", "bending_utilisation", "shear_utilisation"} < {name for name, _ in ours}
    assert all(ours[key]["value"] >= row["value"] for key, row in papers.items())
    assert ours["wave_bending_moment", None]["value"] > 1.02 * papers["wave_bending_moment", None]["value"]
    assert all(row["details"]["heading_deg"] % 30 == 0 for row in papers.values())
