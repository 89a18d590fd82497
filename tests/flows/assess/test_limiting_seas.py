"""`hindsea limits`, against `assess` in each sea that it gives. The ships are made up."""

import io
import re
import shutil
from itertools import product

import numpy as np
import pandas as pd
import pytest

from hindsea import flows
from hindsea.analytics.checks.case import Case
from hindsea.analytics.checks.running import check_results
from hindsea.analytics.motions.passage import Passage
from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.flows.commands.limits import limits
from hindsea.reports.card import card

VOYAGE = """
vessel = "Carrier"
departure = 2025-11-10
wind.speed_1min_kn = 70

[design]
hs_m = 11
mean_periods_s = [11]

[condition]
draft_m = 8.5
displacement_t = 62000
gm_m = 7.5
roll_gyradius_m = 17.5
roll_damping = 0.06

[cargo]
weight_t = 9000
cog_m = [90, 0, 33]

[[windage]]
name = "module"
side_area_m2 = 2800
front_area_m2 = 1600
z_m = 35

[seafastening]
friction = 0.15
stoppers = [
  { name = "P1", at_m = [65, 18], pushes = "starboard" }, { name = "P2", at_m = [115, 18], pushes = "starboard" },
  { name = "S1", at_m = [65, -18], pushes = "port" }, { name = "S2", at_m = [115, -18], pushes = "port" },
  { name = "F", at_m = [125, 0], pushes = "aft" }, { name = "A", at_m = [55, 0], pushes = "forward" },
]
types.standard = { stiffness_t_mm = 100, capacity_t = 1500 }
"""
LIMITS = """
[limits]
hs_m = { 180 = 14, 90 = 9, 0 = 12 }
pitch_deg_by_period_s = { 6 = 4, 14 = 9 }
"""
SETTINGS = "[motions]\nspeed_steps_m = []\nhead_speeds_kn = [{speed}]\nbeam_speeds_kn = [{speed}]\n"
HEADINGS = "headings_deg = [{heading}]\nroll_headings_deg = [{heading}]\npitch_headings_deg = [{heading}]\n"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """With one speed, since each costs a solution of the motions."""
    root = tmp_path_factory.mktemp("card")
    for name, text in {
        "hindsea.toml": SETTINGS.format(speed=12),
        "vessels/carrier.toml": 'name = "Carrier"\nlpp_m = 212\nbeam_m = 43\ndepth_m = 13\n',
        "voyages/module.toml": VOYAGE + LIMITS,
    }.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    return root / "voyages/module.toml"


@pytest.fixture(scope="module")
def found(file):
    return limits(file)


def test_the_seafastenings_are_fully_used_in_every_sea_that_they_govern_and_hold_in_all(found):
    case, table = found.case, found.seas.table
    assert set(table["governed_by"].dropna()) == {"wave_height", "pitch", "seafastening_load"}
    for (heading, own), spreading in product(table.groupby("heading_deg"), (False, True)):
        motions = case.settings.motions.model_copy(update={"headings_deg": (heading,), "spreading": spreading})
        given = own["hs_m"].to_numpy(), own[["period_s"]].to_numpy(), np.full(len(own), np.nan), case.settings.design
        passage = Passage(
            case.transport, SeaStates.of_climate(*given), case.settings.model_copy(update={"motions": motions})
        )
        [used] = (each.series for each in check_results(Case.of(passage)) if each.name == "seafastening_utilisation")
        governs = (own["governed_by"] == "seafastening_load") & (own["spreading"] == spreading)
        assert used[governs] == pytest.approx(100, abs=1)
        assert (used < 100.5).all()


def test_assess_gives_each_governing_check_at_its_limit(found, file):
    settings = file.parents[1] / "hindsea.toml"
    rows = found.seas.table.dropna().sort_values("hs_m").drop_duplicates(["governed_by", "spreading"])
    assert set(rows["spreading"]) == {False, True}
    for row in rows.itertuples():
        sea = (SETTINGS + HEADINGS).format(speed=row.speed_kn, heading=row.heading_deg)
        settings.write_text(f"{sea}spreading = {str(row.spreading).lower()}")
        results = flows.assess(file, {"design.hs_m": row.hs_m, "design.mean_periods_s": [row.period_s]}).results
        used = results.groupby("name")["utilisation"].max()
        assert used[row.governed_by] == pytest.approx(1, abs=0.01)
        assert used.max() < 1.005
    settings.write_text(SETTINGS.format(speed=12))


def test_the_card_has_the_lowest_height_of_each_band_rounded_down(found):
    table, [panel] = found.seas.table, (content := card(found.case, found.seas, "0" * 64))["panels"]
    lowest = table.query("heading_deg == 105 and 10 <= period_s <= 12").nsmallest(1, "hs_m").iloc[0]
    cell = {row["from"]: row["cells"] for row in panel["rows"]}["75°"][content["columns"].index("10\N{EN DASH}12")]
    assert 0 <= lowest["hs_m"] - float(cell["text"]) < 0.1
    assert (lowest["governed_by"], cell["restricts"]) == ("seafastening_load", True)
    assert dict(content["legend"])[cell["letter"]].startswith("Seafastening load")


def _roll_in_head_seas_deg(raos, hs_m, period_s):
    """The extreme of three hours in a sea that spreads as the cosine squared, straight from the table."""
    roll = pd.read_csv(raos).query("dof == 'roll' and heading_deg >= 90")
    weight = np.cos(np.radians(roll["heading_deg"])) ** 2 * np.where(roll["heading_deg"] == 180, 1, 2) / 6
    power = (weight * roll["amplitude"] ** 2).groupby(roll["omega_rad_s"]).sum()
    omega = power.index.to_numpy()
    density = power * 172.8 * hs_m**2 / period_s**4 / omega**5 * np.exp(-691 / (period_s * omega) ** 4)
    m0, m2 = (np.trapezoid(density * omega**order, omega) for order in (0, 2))
    return np.degrees(np.sqrt(2 * m0 * np.log(10800 / (2 * np.pi * np.sqrt(m0 / m2)))))


def test_the_command_gives_rows_and_one_page_from_imported_raos(cape, hindsea):
    file = cape / "voyages/cape-1987.toml"
    assert "has no check that follows the waves" in hindsea("limits", file).err
    plan = file.read_text()
    file.write_text(f"{plan}\n[limits]\nheave_m = 5\n")
    assert "heave cannot be calculated" in hindsea("limits", file).err

    file.write_text(f"{plan}\n[limits]\nroll_deg = 10\nwind_10min_kn = 40\n")
    outcome = hindsea("limits", file, "--pdf", "--format", "csv")
    rows = pd.read_csv(io.StringIO(outcome.out))
    assert list(rows) == ["heading_deg", "period_s", "speed_kn", "hs_m", "governed_by", "spreading"]
    assert set(rows["speed_kn"]) == {0}, "the RAOs have no other"
    ahead = rows.query("heading_deg == 180 and period_s == 12").iloc[0]
    assert (ahead["governed_by"], ahead["spreading"]) == ("roll", True)
    assert _roll_in_head_seas_deg(cape / "vessels/barge_raos.csv", ahead["hs_m"], 12) == pytest.approx(10, rel=0.01)
    assert pd.isna(rows.query("heading_deg == 180 and period_s == 4")["governed_by"]).all()
    assert rows.loc[rows["hs_m"].idxmin(), "heading_deg"] == 180, "the shortest sea breaks first"
    assert "a wind of 40.0 kn, and 48.4 kn" in outcome.err
    assert re.findall(rb"/Count (\d+)", file.with_name("cape-1987-limits.pdf").read_bytes()) == [b"1"]

    raos = cape / "vessels/barge_raos.csv"
    pd.read_csv(raos).query("heading_deg >= 90").to_csv(raos, index=False)
    seas = limits(file).seas
    bow = seas.table.query("period_s == 12").set_index("heading_deg")["hs_m"]
    assert (bow[180], bow[165]) == (ahead["hs_m"], bow[90]), "only head seas can be spread without stern seas"
    assert "lack the headings of a short-crested sea" in seas.warnings[0]


def test_the_worst_condition_governs_and_one_that_fails_allows_no_sea(found, file, tmp_path):
    other = shutil.copytree(file.parents[1], tmp_path / "other") / "voyages/module.toml"
    other.write_text(f"{VOYAGE}{LIMITS}\n[[condition_changes]]\nfrom = 2025-11-12\nroll_damping = 0.03\n")
    both, first = limits(other).seas.table["hs_m"], found.seas.table["hs_m"]
    assert (both <= first + 0.01).all()
    assert (both < 0.9 * first).any()

    other.write_text(VOYAGE.replace("capacity_t = 1500", "capacity_t = 440"))  # the least force is 900 t on two
    seas = limits(other).seas
    assert set(seas.table["hs_m"]) == {0}
    assert "Even in a calm sea" in seas.warnings[0]


def test_keel_blocks_count_at_their_other_widths_too(file, tmp_path):
    other = shutil.copytree(file.parents[1], tmp_path / "other") / "voyages/module.toml"
    blocks = "[keel_blocks]\nlength_m = 100\ncontact_width_m = 2\neccentricity_m = 0\nother_widths_m = { skeg = 0.4 }\n"
    other.write_text(VOYAGE.split("[[windage]]")[0] + blocks + "[load_factors]\noffset_m = [5, 3, 12]\n")
    table = limits(other).seas.table.dropna()
    assert set(zip(table["governed_by"], table["item"], strict=True)) == {("keel_block_stress_other", "skeg")}
    assert table["hs_m"].min() > 0


def test_a_fast_ship_has_rows_at_her_own_speed_that_agree_with_assess(tmp_path):
    (tmp_path / "vessels").mkdir()
    (tmp_path / "vessels/fast.toml").write_text('name = "Carrier"\nlpp_m = 100.2\n')
    (tmp_path / "voyages").mkdir()
    plan = VOYAGE.split("[condition]")[0] + '[high_speed]\nhull = "deep-v"\nspeed_kn = 20\n'

    def ahead(allowable):
        (file := tmp_path / "voyages/fast.toml").write_text(plan + allowable)
        [row] = limits(file).seas.table.query("heading_deg == 180 and period_s == 9 and speed_kn == 20").itertuples()
        return row, file

    row, file = ahead("allowable_acceleration_ms2 = 6.5")
    assert row.hs_m == pytest.approx((6.5 - 0.568 - 0.1444 * 20) / (0.17 + 0.026 * 20), abs=0.001)
    results = flows.assess(file, {"design.hs_m": row.hs_m, "design.mean_periods_s": [9]}).results.set_index("name")
    assert results.loc[row.governed_by, "utilisation"] == pytest.approx(1, abs=0.01)
    # She starts at 4.2 m with 52.4 slams an hour, and has only 50.0 in the longer waves of 4.5 m.
    row, _ = ahead("allowable_slams_per_h = 51")
    assert (row.hs_m, row.governed_by) == (pytest.approx(4.2, abs=0.001), "slam_rate")
