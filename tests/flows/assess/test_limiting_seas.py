"""`hindsea limits`, against `assess` in each sea that it gives. The ships are made up."""

import io
import re
import shutil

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
    for heading, own in table.groupby("heading_deg"):
        motions = case.settings.motions.model_copy(update={"headings_deg": (heading,)})
        given = own["hs_m"].to_numpy(), own[["period_s"]].to_numpy(), np.full(len(own), np.nan), case.settings.design
        passage = Passage(
            case.transport, SeaStates.of_climate(*given), case.settings.model_copy(update={"motions": motions})
        )
        [used] = (each.series for each in check_results(Case.of(passage)) if each.name == "seafastening_utilisation")
        assert used[own["governed_by"] == "seafastening_load"] == pytest.approx(100, abs=1)
        assert (used < 100.5).all()


def test_assess_gives_each_governing_check_at_its_limit(found, file):
    settings = file.parents[1] / "hindsea.toml"
    for row in found.seas.table.dropna().sort_values("hs_m").drop_duplicates("governed_by").itertuples():
        settings.write_text((SETTINGS + HEADINGS).format(speed=row.speed_kn, heading=row.heading_deg))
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


def test_the_command_gives_rows_and_one_page_from_imported_raos(cape, hindsea):
    file = cape / "voyages/cape-1987.toml"
    assert "has no check that follows the waves" in hindsea("limits", file).err
    plan = file.read_text()
    file.write_text(f"{plan}\n[limits]\nheave_m = 5\n")
    assert "heave cannot be calculated" in hindsea("limits", file).err

    file.write_text(f"{plan}\n[limits]\nroll_deg = 10\nwind_10min_kn = 40\n")
    outcome = hindsea("limits", file, "--pdf", "--format", "csv")
    rows = pd.read_csv(io.StringIO(outcome.out))
    assert list(rows) == ["heading_deg", "period_s", "speed_kn", "hs_m", "governed_by"]
    assert set(rows["speed_kn"]) == {0}, "the RAOs have no other"
    ahead = rows.query("heading_deg == 180 and period_s == 12").iloc[0]
    assert (ahead["hs_m"], pd.isna(ahead["governed_by"])) == (20, True)
    assert rows.loc[rows["hs_m"].idxmin(), "heading_deg"] == 180, "the shortest sea breaks first"
    assert "a wind of 40.0 kn, and 48.4 kn" in outcome.err
    assert re.findall(rb"/Count (\d+)", file.with_name("cape-1987-limits.pdf").read_bytes()) == [b"1"]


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


def test_a_check_that_is_no_quantity_counts_too(file, tmp_path):
    other = shutil.copytree(file.parents[1], tmp_path / "other") / "voyages/module.toml"
    blocks = "[keel_blocks]\nlength_m = 100\ncontact_width_m = 2\neccentricity_m = 0\nother_widths_m = { skeg = 0.4 }\n"
    other.write_text(VOYAGE.split("[[windage]]")[0] + blocks + "[load_factors]\noffset_m = [5, 3, 12]\n")
    table = limits(other).seas.table.dropna()
    assert set(zip(table["governed_by"], table["item"], strict=True)) == {("keel_block_stress_other", "skeg")}
    assert table["hs_m"].min() > 0
