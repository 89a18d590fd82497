"""The floor on calm routes, every heading, and the range of periods."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from pypdf import PdfReader

from hindsea.analytics.motions.accelerations import cargo_accelerations
from hindsea.analytics.motions.passage import Passage
from hindsea.analytics.motions.ship import ship_motions
from hindsea.analytics.predictions.values import predict_engineering
from hindsea.analytics.predictions.weather import WHOLE_VOYAGE, DesignSeas, likely_periods
from hindsea.flows import design
from hindsea.flows.project import open_voyage
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.navigation.route import Route
from hindsea.models.settings import Settings
from hindsea.reports import words

PAPER = "van-hoorn-paper"
GULF = "departure = 2025-09-10T00:00:00Z\nwaypoints = [[28.5, -94], [24.3, -84]]\n"
ATLANTIC = "departure = 2025-01-10T00:00:00Z\nwaypoints = [[48, -8], [36, -30], [30, -70]]\n"
TROPICS = "departure = 2021-07-05T00:00:00Z\nwaypoints = [[-3, 5], [-15, 5]]\n"
LONG_BARGE = 'name = "HLV"\nlpp_m = 205\nbeam_m = 40\ndepth_m = 13\nhull = "box"\n'
LOADED = """
[cargo]
weight_t = 6000
cog_m = [60, 3, 30]
[load_factors]
offset_m = [40, 10, 20]
[cargo.points]
stern = { x_from_ap_m = 10, y_to_port_m = -20, z_above_base_m = 16 }
"""


@pytest.fixture(scope="module")
def long_barge(office):
    def sailing(plan):
        more = (
            "[condition]\ndraft_m = 9\ngm_m = 7\nroll_gyradius_m = 19\nroll_damping = 0.06\n[cargo.points]\n"
            "top = { x_from_ap_m = 70, y_to_port_m = 15, z_above_base_m = 60 }\n"
            "stern = { x_from_ap_m = 10, y_to_port_m = -20, z_above_base_m = 16 }\n"
        )
        return open_voyage(office.file(more, plan=plan, vessel=LONG_BARGE))[0]

    return sailing


@pytest.fixture(scope="module")
def fleet(office):
    """From a natural roll period of 7 s to one of 35 s."""
    return [office.transport(gm_m, gyradius_m, LOADED) for gm_m, gyradius_m in ((16, 11), (6, 19), (1.5, 20))]


def test_a_calm_september_in_the_gulf_is_designed_for_4_m_and_the_working_says_why(office, hindsea, tmp_path):
    told = hindsea("design", office.file(plan=GULF), "--pdf", "--output", tmp_path / "basis.pdf")
    result = design(office.file(plan=GULF))
    by_method = {row["method"]: row["hs_m"] for row in result.methods}
    assert result.design["hs_m"] == by_method["van-hoorn"] == 4
    assert by_method[PAPER] == result.working["wave"]["paper_hs_m"] < 3.5
    assert result.working["wave"]["no_credit_hs_m"] == by_method["van-hoorn-no-credit"] > 4
    assert f"raises the design height from {by_method[PAPER]:.2f} to 4.00 m" in told.out
    assert "floor on calm routes" in text_of(tmp_path / "basis.pdf")


def test_the_floor_raises_only_the_calm_areas_of_the_cape_example(cape):
    transport, reader = open_voyage(cape / "voyages/cape-1987.toml")
    heights = predict_engineering([transport], builtin_climate(), reader.settings).values.query(
        "quantity == 'wave_height'"
    )
    by_area = dict(zip(heights["area"], heights["value"], strict=True))
    assert [by_area[area] for area in (32, 33, 90)] == pytest.approx([3.70, 4.00, 10.08], abs=0.005)


@pytest.mark.parametrize(("settings", "own"), [("van-hoorn", PAPER), (PAPER, "van-hoorn")])
def test_a_voyages_method_stands_over_the_settings_for_all_three_safeguards(office, settings, own):
    calm = office.transport(plan=GULF)
    chosen = office.values(calm, {"design": {"method": settings}}, method=own)
    assert chosen == office.values(calm, {"design": {"method": own}})
    assert chosen["pitch"]["value"] != office.values(calm, {"design": {"method": settings}})["pitch"]["value"]


def test_voyages_of_one_ship_that_are_predicted_together_keep_their_own_methods(office, barge):
    methods = ("van-hoorn", PAPER, "van-hoorn-no-credit")
    made = predict_engineering([office.variant(barge, each, each) for each in methods], builtin_climate(), Settings())
    pitch = made.values.query(f"quantity == 'pitch' and area == {WHOLE_VOYAGE}")
    alone = [office.values(barge, method=each)["pitch"] for each in methods]
    assert pitch["value"].tolist() == pytest.approx([each["value"] for each in alone])
    assert [each["details"]["heading_deg"] == 180 for each in alone] == [False, True, False]


def test_the_peaks_between_the_papers_headings_are_found(office, long_barge):
    """The figures are for a design height of 11.81 m."""
    ours, papers = (office.values(long_barge(ATLANTIC), method=method) for method in ("van-hoorn", PAPER))
    for name, by_paper, least in (("acceleration_z stern", 4.16, 5.18), ("acceleration_x top", 2.33, 2.71)):
        heading_deg = ours[name]["details"]["heading_deg"]
        assert papers[name]["value"] == pytest.approx(by_paper * papers["wave_height"]["value"] / 11.81, rel=0.01)
        assert ours[name]["value"] >= least
        assert min(heading_deg, 360 - heading_deg) in (105, 120)


def test_the_design_covers_a_long_swell_that_the_papers_periods_miss(office, long_barge):
    """Her log has 3.6 m of 13 s on the beam, in which she rolled 5.9 degrees."""
    transport = long_barge(TROPICS)
    in_the_swell = office.values(transport, hs_m=3.6, mean_periods_s=[13])["roll"]["value"]
    ours, papers = (office.values(transport, method=method)["roll"] for method in ("van-hoorn", PAPER))
    assert papers["value"] < 5.9 < in_the_swell < ours["value"]
    assert papers["details"]["period_s"] < 10.5 < 12 < ours["details"]["period_s"]


def test_2_per_cent_more_height_gives_a_tender_ship_about_2_per_cent_more_roll(office, barge):
    def rolls(method):
        return [office.values(barge, method=method, hs_m=hs_m)["roll"]["value"] for hs_m in (9.4, 9.6)]

    assert rolls(PAPER) == pytest.approx([12.8, 14.4], abs=0.05)
    lower, higher = rolls("van-hoorn")
    assert lower > 14.4 / 1.03
    assert higher / lower == pytest.approx(1.02, abs=0.01)


def test_a_natural_period_outside_the_range_is_tried_in_a_lower_sea(office):
    ship = office.transport(2.5, 21, more="", plan=TROPICS)
    lightly_damped = office.values(ship, {"motions": {"spectrum": "jonswap"}}, hs_m=8.5)["roll"]["details"]
    assert lightly_damped["hs_m"] < 8.5
    assert lightly_damped["period_s"] / 0.834 == pytest.approx(lightly_damped["natural_period_s"], rel=0.005)


def test_approved_periods_stand(office, barge):
    found = office.values(barge, hs_m=9, mean_periods_s=[8.2, 9.6])
    assert {row["details"]["period_s"] for name, row in found.items() if "acceleration" in name} <= {8.2, 9.6}
    assert (found["roll"]["details"]["period_s"], found["roll"]["details"]["hs_m"]) == (9.6, 9)


@pytest.mark.parametrize("method", ["van-hoorn", PAPER])
def test_headings_in_the_settings_replace_the_methods(office, barge, method):
    stated = {"roll_headings_deg": [45], "pitch_headings_deg": [150], "headings_deg": [30]}
    found = office.values(barge, {"motions": stated}, method=method)
    headings = [found[name]["details"]["heading_deg"] for name in ("roll", "pitch", "heave", "acceleration_x top")]
    assert [min(each, 360 - each) for each in headings] == [45, 150, 30, 30]


def test_no_value_is_below_the_papers_in_any_area_of_any_route(office, fleet):
    random, transports = np.random.default_rng(14), []
    for number in range(45):
        ship = fleet[number % len(fleet)]
        lat, lon = random.uniform(-45, 45), random.uniform(-180, 170)
        route = Route(np.array([lat, lat + 3]), np.array([lon, lon + 9]), np.array([0, random.uniform(5, 200)]))
        voyage = ship.voyage.model_copy(update={"departure": datetime(2025, random.integers(1, 13), 27)})
        sailing = replace(ship, route=route, voyage=voyage)
        transports += [office.variant(sailing, f"{method} {number}", method) for method in ("van-hoorn", PAPER)]
    values = predict_engineering(transports, builtin_climate(), Settings()).values.dropna(subset="value")
    values[["method", "number"]] = values["voyage"].str.split(expand=True)
    both = values.pivot(index=["quantity", "number", "area", "item"], columns="method", values="value")
    assert both.notna().all(axis=None)
    assert (both["van-hoorn"] >= both[PAPER] * (1 - 1e-5)).all()
    heights = both.loc["wave_height"]
    assert ((heights["van-hoorn"] == 4) & (heights[PAPER] > 3.5)).any(), "no route is lifted past a step of speed"
    assert {"load_factor_vertical", "acceleration_z", "roll_mean"} <= set(values["quantity"])


def test_between_the_speed_steps_2_per_cent_more_height_never_gives_5_per_cent_more_response(office, fleet):
    random, heights_m = np.random.default_rng(13), 2 * 1.02 ** np.arange(98)
    climate, settings = builtin_climate(), Settings()
    cells = [(int(area), int(random.integers(1, 13))) for area in random.choice(np.arange(1, 105), 12, replace=False)]
    area, month = (np.repeat(column, len(heights_m)) for column in zip(*cells, strict=True))
    hs_m, unknown = np.tile(heights_m, len(cells)), np.full(len(area), np.nan)
    periods_s = likely_periods(area, month, hs_m, climate, settings.design)
    seas = DesignSeas(hs_m, periods_s, area, month, unknown, unknown[:, None], unknown, unknown)
    same_speed = np.diff(np.digitize(heights_m, (4, 8))) == 0
    for ship in fleet:
        sea_states = seas.sea_states(ship.motions, climate, settings.design, settings)
        passage = Passage(ship, sea_states, settings)
        for response in (*ship_motions(passage), *cargo_accelerations(passage)):
            values = response.values.reshape(len(cells), -1)
            assert (values[:, 1:] / values[:, :-1])[:, same_speed].max() < 1.05, response.quantity


def test_each_response_names_its_sea_in_the_output_and_in_the_pdf(office, hindsea, tmp_path):
    office.transport(more=LOADED, plan=TROPICS)
    path = office.yard.root / "voyages/trip.toml"
    told = hindsea("design", path, "--pdf", "--output", tmp_path / "basis.pdf")
    text, values = text_of(tmp_path / "basis.pdf"), {row["quantity"]: row for row in design(path).value_rows}
    for name in ("roll", "pitch_mean", "heave", "acceleration_z", "load_factor_transverse", "load_factor_vertical"):
        sea = values[name]["details"]
        line = [line for line in told.out.splitlines() if line.startswith(f"{name}  ")][-1]
        shown = " ".join(f"{round(sea[key], 2):g}" for key in ("heading_deg", "period_s", "speed_kn"))
        assert shown in " ".join(line.split())
        assert f"{sea['heading_deg']:g}° {words.amount(sea['period_s'], 's').split()[0]} s" in text
    assert values["load_factor_transverse"]["details"]["governed_by"] == "roll"
    assert "linear theory knows no parametric roll" in told.out
    assert "linear theory knows no parametric roll" in text


@pytest.mark.parametrize(("period_s", "near"), [(6.6, True), (10.0, False), (13.3, False)])
def test_parametric_roll_is_named_where_the_natural_period_is_near_twice_that_of_encounter(
    office, barge, period_s, near
):
    found = office.values(barge, hs_m=5, mean_periods_s=[period_s])
    assert math.isclose(found["roll"]["details"]["natural_period_s"], 2 * 1.296 * period_s, rel_tol=0.1) == near
    assert ("parametric roll" in found["warnings"], "parametric" in found["roll"]["note"]) == (near, near)


def test_a_prediction_that_was_frozen_by_the_papers_method_outlasts_the_safeguards(cape, yard_at):
    yard, query = yard_at(cape), "SELECT quantity, area, engineering, sailed FROM comparisons ORDER BY ALL"
    yard.write("hindsea.toml", f'[design]\nmethod = "{PAPER}"\n')
    yard.run()
    before = yard.rows(query)
    yard.write("hindsea.toml", "")
    yard.run()
    after = yard.rows(query)
    assert [row[:3] for row in after] == [row[:3] for row in before]
    assert {new[0] for old, new in zip(before, after, strict=True) if new != old} >= {"wave_height", "roll", "pitch"}
    assert yard.rows("SELECT revision, counts FROM revisions ORDER BY 1") == [(1, True), (2, False)]


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())
