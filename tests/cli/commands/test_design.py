import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pypdf
import pytest
import xarray as xr

from hindsea import flows
from hindsea.ingest.climate import inventory as loading
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.settings.design import METHODS

ON_COADS = Path(__file__).parent / "cape_on_coads"
# 864 nm at 12 kn, all in area 16.
PLAN = 'vessel = "A"\ndeparture = 2020-06-10\nspeed_kn = 12\nwaypoints = [[41, -30], [45.7968, -30], [41, -30], [45.7968, -30]]\n'
QUICK = "[design]\nvoyages = 1000\n"
TABLE = "Hs (m),6.5,7.5,8.5,9.5\n0.5,100,50,20,10\n1.5,100,200,100,20\n2.5,20,100,100,50\n3.5,0,20,40,30\n4.5,0,5,10,15\n5.5,0,0,4,6\n"


@pytest.fixture
def design(yard, hindsea):
    def run(more="", *words, plan=PLAN):
        yard.write("hindsea.toml", QUICK)
        return hindsea("design", yard.write("voyages/trip.toml", plan + more), *words)

    return run


def by_method(result):
    return {(row["method"], row["fit"]): row for row in result["methods"]}


@pytest.fixture
def coads_months(monkeypatch):
    """The Cape example's months as derived from ships' winds alone, which its independent design was computed on."""
    climate = builtin_climate()
    waves, wind = dict(climate.waves), dict(climate.wind)
    for area, month, scale_m, shape, mean_ms, std_ms in pd.read_csv(ON_COADS / "monthly.csv").itertuples(index=False):
        waves[area, month] = replace(waves[area, month], scale_m=scale_m, shape=shape)
        wind[area, month] = replace(wind[area, month], mean_ms=mean_ms, std_ms=std_ms)
    monkeypatch.setattr(loading, "builtin_climate", lambda: replace(climate, waves=waves, wind=wind))


def test_the_cape_example_gives_the_design_that_is_kept_beside_it(hindsea, cape):
    found = pd.DataFrame(hindsea("design", cape / "voyages/cape-1987.toml", "--format", "json").json()["areas"])
    expected = pd.read_csv(cape / "design.expected.csv")
    pd.testing.assert_frame_equal(found[expected.columns], expected, rtol=0, atol=0.051)


@pytest.mark.usefixtures("coads_months")
def test_the_papers_method_gives_the_cape_examples_independently_computed_design(hindsea, cape):
    (cape / "hindsea.toml").write_text('[design]\nmethod = "van-hoorn-paper"\n')
    result = hindsea("design", cape / "voyages/cape-1987.toml", "--format", "json").json()
    with (ON_COADS / "design.csv").open() as stream:
        expected = list(csv.DictReader(stream))
    assert [area["area"] for area in result["areas"]] == [int(row["area"]) for row in expected]
    for name, tolerance in {"hours": 0.5, "hs_m": 0.015, "wind_1min_kn": 0.06}.items():
        found = [area[name] for area in result["areas"]]
        assert found == pytest.approx([float(row[name]) for row in expected], abs=tolerance)
    whole = result["design"]
    assert (whole["area"], whole["risk"]) == (90, pytest.approx(0.2, abs=0.01))
    assert (whole["roll_deg"], whole["pitch_deg"]) == pytest.approx((18.16, 7.21), abs=0.01)
    assert {"hs_m", "hmax_m", "mean_periods_s", "wind_1min_kn", "roll_deg", "pitch_deg"} <= whole.keys()
    assert [row["method"] for row in result["methods"]] == list(METHODS)
    assert whole["cyclone_share"] == result["slips"][2]["cyclone_share"] == pytest.approx(0.221, abs=5e-4)
    assert any("screening" in warning for warning in result["warnings"])
    assert not (cape / ".hindsea").exists()

    wave, wind = result["working"].values()
    assert wave["sea_states"] == pytest.approx(wave["hours"] / 3 * wave["storm_share"])
    assert wave["non_exceedance"] == pytest.approx(0.95 ** (1 / wave["sea_states"]))
    assert 1.21 * (wind["mean_kn"] + 3.5 * wind["std_kn"]) == pytest.approx(56.3, abs=0.05)

    spread = {row["quantity"]: row for row in result["simulation"]["distributions"]}
    simulated = result["methods"][-1]
    assert list(spread) == ["hs_m", "roll_deg", "pitch_deg", "delay_h"]
    for name in ("hs_m", "roll_deg", "pitch_deg"):
        assert spread[name]["p95"] == pytest.approx(simulated[name], rel=0.03)


@pytest.mark.parametrize("method", METHODS)
def test_a_voyages_method_sets_its_design_and_is_marked_among_the_others(design, method):
    result = design(f'method = {{ name = "{method}", voyages = 200 }}\n', "--format", "json").json()
    (chosen,) = (row for row in result["methods"] if row["chosen"])
    (planned,) = (row for row in result["slips"] if row["slip_days"] == 0)
    assert chosen["method"] == result["design"]["method"] == method
    assert chosen["hs_m"] == planned["hs_m"] == result["design"]["hs_m"]
    assert result["values"][0]["details"]["method"] == method


def test_a_voyages_options_stand_over_the_settings(design):
    result = design('[method]\nname = "whole-voyage"\nrisk = 0.1\nvoyages = 200\n', "--format", "json").json()
    assert result["design"]["risk"] == pytest.approx(0.1)
    assert result["simulation"]["options"]["voyages"] == 200


def test_a_table_is_shown_with_both_fits_and_how_far_each_is_extrapolated(design, hindsea, yard):
    added = hindsea(
        "climate",
        "add",
        yard.write("t.csv", TABLE),
        "--area",
        16,
        "--months",
        "5-7",
        "--period",
        "tz",
        "-w",
        yard.root,
    )
    assert added.status == 0, added.err
    result = design('method = { name = "van-hoorn-paper", fit = "weibull" }\n', "--format", "json").json()
    rows = by_method(result)
    gumbel, weibull = rows["van-hoorn-paper", "gumbel"], rows["van-hoorn-paper", "weibull"]
    scale, location = np.polyfit(-np.log(-np.log([0.18, 0.6, 0.87, 0.96, 0.99])), [1, 2, 3, 4, 5], 1)
    assert gumbel["hs_m"] == pytest.approx(location - scale * np.log(-np.log(0.95)))
    assert weibull["chosen"]
    assert weibull["hs_m"] == result["design"]["hs_m"] != gumbel["hs_m"]
    far = rows["return-period", "weibull"]
    assert (far["fit_area"], far["fitted_to_m"], far["data_top_m"]) == (16, 5, 6)
    assert far["beyond_fit_m"] == pytest.approx(far["hs_m"] - 5)

    told = design('method = "return-period"\n')
    assert "How far the fits are extrapolated" in told.out
    assert "lies above every sea state in climate/t.csv" in told.err


def test_a_slip_gives_what_that_departure_would(design):
    slips = {row["slip_days"]: row for row in design("", "--format", "json").json()["slips"]}
    early = design("", "--format", "json", plan=PLAN.replace("06-10", "05-27")).json()
    assert list(slips) == [-14, -7, 0, 7, 14]
    assert slips[-14]["hs_m"] == early["design"]["hs_m"] > slips[0]["hs_m"]


@pytest.mark.parametrize(
    ("more", "warning"),
    [
        ("departure_window = [2020-05-01, 2020-06-05]", "It is to depart on 2020-06-10, 4 days after its approved"),
        ("departed = 2020-06-30", "It departed on 2020-06-30, 6 days after the 14 days around its plan"),
        ("departed = 2020-06-30T20:00:00Z\ndeparture_window = [2020-06-01, 2020-06-30]", None),
    ],
)
def test_a_departure_outside_the_window_is_warned_of(design, more, warning):
    told = design(more)
    assert told.status == 0
    assert warning in told.err if warning else "depart" not in told.err


def test_the_calendar_has_a_row_for_each_week_and_a_chart(design, yard):
    weeks = design("[design]\nhs_m = 3\n", "--calendar", "--format", "csv", "--plot", yard.root / "c.svg").csv()
    january = design("", "--format", "json", plan=PLAN.replace("06-10", "01-08")).json()["design"]
    assert (len(weeks), weeks[1]["departure_utc"]) == (52, "2020-01-08T00:00:00Z")
    assert float(weeks[1]["hs_m"]) == january["hs_m"] > 1.5 * float(weeks[28]["hs_m"])
    assert "approved value" in (yard.root / "c.svg").read_text()
    assert design("", "--calendar").status == 0
    assert (yard.root / "voyages/trip-calendar.png").read_bytes().startswith(b"\x89PNG")


def test_avoiding_cyclones_is_a_condition_of_the_design_and_its_share_follows_the_season(design, yard):
    gulf = 'vessel = "A"\ndeparture = 2025-09-10\nspeed_kn = 12\nwaypoints = [[28.5, -94], [24.3, -84]]\n'
    printed = design("", "--pdf", plan=gulf).out
    pages = pypdf.PdfReader(yard.root / "voyages/trip-design.pdf").pages
    for text in (printed, pages[0].extract_text()):
        assert re.search(r"Avoiding tropical cyclones is a condition.* 7\.9% would have come", " ".join(text.split()))
    weeks = {
        week["departure_utc"][:10]: week["cyclone_share"]
        for week in design("", "--calendar", "--format", "json", plan=gulf).json()["weeks"]
    }
    assert (weeks["2025-03-05"], weeks["2025-09-10"]) == (0, pytest.approx(0.079, abs=5e-4))


def test_approved_values_replace_the_computed_ones_but_not_the_methods(design):
    result = design("[design]\nhs_m = 2.5\nmean_periods_s = [8.2, 12.5]\n", "--format", "json").json()
    # The paper's 25.2 m from 11.2 m and 8.2 s, in proportion.
    assert result["design"]["hmax_m"] == pytest.approx(2.5 * 25.2 / 11.2, rel=0.003)
    assert result["methods"][0]["hs_m"] > 3
    assert any("The approved hs_m, 2.5 m, is below" in warning for warning in result["warnings"])


def test_a_roll_approved_for_the_voyage_sets_what_follows_from_it_but_not_the_areas(cape):
    path = cape / "voyages/cape-1987.toml"

    before, after = (flows.design(path, {"method.voyages": 100, **more}) for more in ({}, {"design.roll_deg": 9}))
    was, now = (each.values.set_index("quantity")["value"] for each in (before, after))
    assert now["roll"] == 9
    assert after.areas["roll_deg"].tolist() == before.areas["roll_deg"].tolist()
    assert now["roll_mean"] == pytest.approx(9 * was["roll_mean"] / was["roll"], rel=0.02)


def test_another_workspace_does_not_lend_its_climate_and_says_so(design, yard, cape):
    assert "are those beside the voyage's file" in design("", "-w", cape).err
    assert "are those beside" not in design("", "-w", yard.root).err


def test_a_calibration_factor_is_shown_beside_the_value_and_never_applied(design, yard):
    assert "No calibration factors are shown" in design("", "-w", yard.root).err
    yard.run()
    with duckdb.connect(yard.root.joinpath("warehouse.duckdb").resolve()) as connection:
        connection.execute(
            "INSERT INTO store.calibration_by_height (population, quantity, basis, vessel, hs_from_m, hs_to_m, factor,"
            " ci_low, error_without, error_with)"
            " VALUES ('declared', 'wave_height', 'climate', NULL, 2, NULL, 0.8, 0.7, 0.2, 0.1),"
            " ('declared', 'wave_height', 'climate', 'A', 2, NULL, 0.5, NULL, NULL, NULL),"
            " ('declared', 'wave_height', 'climate', 'A', 0, 2, 0.4, 0.3, 0.2, 0.1),"
            " ('declared', 'wind_speed', 'climate', NULL, 2, NULL, 0.9, 0.8, 0.2, 0.1),"
            " ('declared', 'wind_speed', 'climate', 'A', 2, NULL, 1.25, 1.1, 0.1, 0.2),"
            " ('detected', 'wind_max', 'climate', NULL, 2, NULL, 2, 1, 0.2, 0.1)"
        )
    plain, shown = (design("", "--format", "json", *words).json() for words in ([], ["-w", yard.root]))
    assert (plain["calibration"], shown["design"]) == ([], plain["design"])
    assert [(row["vessel"], row["times_factor"], row["helps"]) for row in shown["calibration"]] == [
        (None, 0.8 * plain["design"]["hs_m"], True),
        ("A", 1.25 * plain["design"]["wind_10min_kn"], False),
    ]


def test_a_row_of_voyages_csv_is_designed_by_its_id(hindsea, yard):
    table = yard.write("voyages.csv", "voyage,vessel,departure,hs_m\nold,A,1990-01-01,7\nolder,A,1980-01-01,8\n")
    assert hindsea("design", table, "--voyage", "older", "--format", "json").json()["design"]["hs_m"] == 8
    assert "approved" in hindsea("design", table, "--voyage", "old").out
    assert "holds 2 voyages" in hindsea("design", table).err
    assert "a calendar needs a route" in hindsea("design", table, "--voyage", "old", "--calendar").err


@pytest.mark.parametrize(
    ("more", "words", "status", "message"),
    [
        ('method = "whole voyage"', [], 1, 'Did you mean "whole-voyage"?'),
        ("[method]\nlimit = 5", [], 1, 'Did you mean "limit_m"?'),
        ('[method]\nname = "simulation"\nrisk = 0.001', [], 1, "Set voyages to 5000 or more"),
        ("[method]\nrisk = 0.001", [], 0, "To see the simulation at this risk"),
        ('[method]\nhindcast = "era5"', [], 1, 'there is no "era5" in climate/'),
        ("departure_window = [2020-07-01, 2020-06-01]", [], 1, "before it begins"),
        ("departed = 0202-06-10", [], 1, "the year 202 is not between"),
        ("", ["--adopt"], 1, "holds no warehouse yet"),
        ("", ["--revision", "1"], 2, "go with --adopt"),
    ],
)
def test_what_cannot_be_done_is_said_with_its_remedy(design, more, words, status, message):
    told = design(more, *words)
    assert (told.status, message in told.err) == (status, True), told.err


def test_each_voyages_method_gives_its_engineering_and_its_sailed_prediction(yard, hindsea):
    """The hindcast's waves grow to the east, from 2 m at 70W by 0.1 m a degree."""
    times, lon = pd.date_range("2019-01-01", "2019-06-01", freq="6h"), np.arange(-75.0, 0, 5)
    heights = np.broadcast_to(2 + (lon + 70) / 10, (len(times), 3, len(lon)))
    grid = {"time": times, "latitude": [30.0, 35, 40], "longitude": lon}
    yard.write("hindsea.toml", QUICK)
    (yard.root / "climate/made-up").mkdir(parents=True)
    xr.Dataset({"swh": (tuple(grid), heights, {"units": "m"})}, grid).to_netcdf(yard.root / "climate/made-up/a.nc")
    methods = {"a": '"van-hoorn"', "b": '"whole-voyage"', "c": '{ name = "simulation", hindcast = "made-up" }'}
    for name, method in methods.items():
        yard.voyage(name, f"method = {method}", vessel=name)
        yard.log(f"{name}.csv", vessel=name, count=21 if name == "c" else 41)
    yard.run()

    query = "SELECT voyage, engineering, sailed FROM voyage_comparisons WHERE quantity = 'wave_height' ORDER BY 1"
    (_, *usual), (_, *whole), (_, *simulated) = yard.rows(query)
    designed = hindsea("design", yard.root / "voyages/b.toml", "--format", "json").json()["design"]["hs_m"]
    assert whole == [pytest.approx(designed), pytest.approx(designed, rel=0.005)]
    assert usual[1] < 0.95 * whole[1]
    # The plan ends at 11.9W, and the log half way, at 40.7W.
    assert simulated == pytest.approx([7.81, 4.93], abs=0.05)
    details = yard.rows("SELECT details FROM predictions WHERE voyage = 'c' AND details LIKE '%simulation%'")
    assert {json.loads(text)["hindcast"] for (text,) in details} == {"made-up"}
    assert yard.one("SELECT count(*) FROM warnings WHERE voyage = 'c' AND warning LIKE '%in 1 year.%'") == 1

    # A hindcast that the voyage itself names, and that has nothing for it, is not replaced by the climate.
    autumn = yard.voyage("c", f"method = {methods['c']}", vessel="c", departure="2020-10-01")
    refused = hindsea("design", autumn)
    assert (refused.status, "in no year from 14 days before 01 October" in refused.err) == (1, True)
    # It ends too soon for a later departure.
    late = yard.voyage("c", f"method = {methods['c']}", vessel="c", departure="2020-05-02")
    assert [row["slip_days"] for row in hindsea("design", late, "--format", "json").json()["slips"]] == [-14, -7, 0]


def test_a_revision_counts_only_once_it_is_adopted(yard, hindsea):
    path = yard.voyage(more="[design]\nhs_m = 6\n")
    yard.run()
    yard.log(sea_height_m={10: 7.0}, sea_period_s=10)
    yard.run()
    verdict = "SELECT engineering, verdict FROM voyage_comparisons WHERE quantity = 'wave_height'"
    assert yard.one(verdict) == (6, "exceeded")

    yard.voyage(more="[design]\nhs_m = 8\n")
    refused = hindsea("design", path, "--adopt", "--revision", 5, "--no-reports")
    assert (refused.status, yard.one(verdict)) == (1, (6, "exceeded"))
    assert "has no revision 5: its newest is 2" in refused.err

    adopted = hindsea("design", path, "--adopt", "--reason", "Manual, issue B", "--no-reports")
    assert "Revision 2 of east now counts, in place of revision 1" in adopted.err
    assert yard.one(verdict) == (8, "within")
    revisions = "SELECT hs_m, state, reason, retrospective FROM revisions ORDER BY revision"
    assert yard.rows(revisions) == [(6, None, None, False), (8, "adopted", "Manual, issue B", True)]

    assert hindsea("design", path, "--adopt", "--revision", 1, "--no-reports").status == 0
    assert yard.rows(revisions) == [(6, "adopted", None, False), (8, None, "Manual, issue B", True)]
    assert hindsea("rebuild", "-w", yard.root, "--no-reports").status == 0
    assert yard.one(verdict) == (6, "exceeded")


def test_voyages_csv_brings_past_voyages_into_the_comparison(yard):
    rows = ["past,SHIP1,2020-03-01,2020-03-11,5", "east,SHIP2,2020-03-01,,5"]
    yard.write("voyages.csv", "\n".join(["voyage,vessel,departure,arrived,hs_m", *rows]))
    yard.log(sea_height_m={10: 6.0}, sea_period_s=10)
    # This one lies at the quay in New York for 20 days.
    yard.write(
        "voyages/east.toml",
        'vessel = "SHIP2"\ndeparture = 2020-03-01\nspeed_kn = 12\nwaypoints = [[40.4, -73.9], [40.4, -50]]',
    )
    yard.log(
        "late.csv", vessel="SHIP2", count=90, lat=40.4, lon=[-73.9 + 1.5 * max(step - 80, 0) for step in range(90)]
    )
    told = "\n".join(yard.run().warnings)
    query = "SELECT engineering, verdict FROM voyage_comparisons WHERE voyage = 'past' AND quantity = 'wave_height'"
    assert yard.one(query) == (5, "exceeded")
    assert "voyages.csv has a row of the same id, which is not used" in told
    assert "By its log, it left port on 2020-03-21, 6 days after" in told

    yard.write("voyages.csv", "voyage,vessel,departure,hs_m\npast,SHIP1,2020-03-01,high")
    assert 'line 2, "hs_m"' in yard.run().refused["voyages.csv"]
    assert yard.one(query) == (5, "exceeded")
