"""Imported RAOs that lack headings or speeds, or that blow up in following seas; and the bound from a height alone."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.flows.project import open_voyage
from hindsea.models.seakeeping.imported import ImportedRaos
from hindsea.models.seakeeping.rao_set import encounter_frequency
from hindsea.models.settings import Settings

STORM = {"hs_m": 9, "mean_periods_s": [9, 12]}
ACCELERATIONS = [f"acceleration_{axis} {point}" for axis in "xyz" for point in ("top", "stern")]


@pytest.fixture(scope="module")
def table(barge):
    return barge.motions.raos([0, 4, 6, 10, 12])


@pytest.fixture(scope="module")
def imported(barge, table):
    def with_raos(own=table, **kept):
        return replace(barge, motions=replace(barge.motions, rao_set=ImportedRaos(own.sel(kept))))

    return with_raos


def at_sea(transport, kind="calculated", settings=None, hs_m=9.0, **report):
    seas = np.array([hs_m]), np.array([[9.0, 12.0]]), np.array([10800.0]), np.zeros(1), np.zeros(1)
    found = responses(
        transport, SeaStates(kind, *seas, pd.DataFrame([report])), Settings.model_validate(settings or {})
    )
    return {f"{each.quantity} {each.item}".strip(): each.values[0] for each in found}


def test_bow_seas_stand_in_for_the_stern_seas_that_raos_lack(office, imported):
    """The barge is alike fore and aft, so the stand-in is exact at rest."""
    whole, forward = (office.values(imported(heading_deg=slice(first, 180)), **STORM) for first in (0, 90))
    for name in ("roll", "pitch", "heave", *ACCELERATIONS):
        assert forward[name]["value"] == pytest.approx(whole[name]["value"], rel=1e-3)
    assert forward["acceleration_y stern"]["details"]["heading_deg"] == 75
    assert "lack the wave headings of 0, 15, 30, 45, 60, 75 degrees" in forward["warnings"]
    assert "RAOs" not in whole["warnings"]


def test_raos_at_the_papers_three_headings_give_values_that_are_marked_as_maybe_low(office, imported):
    few = imported(heading_deg=[90, 135, 180])
    ours, papers = (office.values(few, method=method, **STORM) for method in ("van-hoorn", "van-hoorn-paper"))
    for name in ("roll", "pitch", "heave", *ACCELERATIONS):
        assert ours[name]["value"] >= papers[name]["value"] * (1 - 1e-6)
        assert "may be too low" in ours[name]["note"]
        assert "105, 120" in ours[name]["details"]["headings_not_in_raos"]
    assert "RAOs" not in papers["warnings"]


def test_beam_and_head_seas_alone_give_roll_and_pitch_but_no_acceleration_and_no_bound(office, imported):
    two = imported(heading_deg=[90, 180])
    found, calculated = office.values(two, **STORM), at_sea(two)
    assert min(found["roll"]["value"], found["pitch"]["value"], calculated["roll"], calculated["pitch"]) > 0
    assert found["acceleration_y top"]["value"] is None
    assert np.isnan(calculated["acceleration_y top"])
    assert "headings of 135 degrees, so acceleration is unknown" in found["warnings"]
    assert office.values(imported(heading_deg=[180]), **STORM)["roll"]["value"] is None


@pytest.mark.parametrize(("heading_deg", "worse_kn"), [(150, 10), (30, 4)])
def test_a_speed_that_raos_lack_takes_the_worse_neighbour_and_says_so(office, imported, heading_deg, worse_kn):
    """6 kn is nearer to 4 than to 10. Speed makes bow seas worse, and most responses to stern seas milder."""
    sea, report = {"hs_m": 3, "mean_periods_s": [9]}, {"heading_deg": 0, "speed_kn": 6, "sea_height_m": 3}
    report |= {"sea_period_s": 9, "sea_from_deg": 180 - heading_deg}
    ships = [imported(speed_kn=speeds) for speeds in ([4, 10], [4], [10])]
    both, *each = (office.values(ship, {"motions": {"headings_deg": [heading_deg]}}, **sea) for ship in ships)
    logged, *logged_each = (at_sea(ship, "as_logged", hs_m=3.0, **report) for ship in ships)
    for name in ("heave", *ACCELERATIONS):
        assert both[name]["value"] == pytest.approx(max(one[name]["value"] for one in each))
        assert logged[name] == pytest.approx(max(one[name] for one in logged_each))
        assert both[name]["note"] == "the RAOs lack 6 kn"
    assert both["acceleration_z top"]["details"]["speed_kn"] == worse_kn
    assert "the worse of the speeds on either side" in both["warnings"]


def test_raos_that_blow_up_where_she_keeps_pace_govern_nothing(office, imported, table):
    met = encounter_frequency(
        table["omega_rad_s"].values, table["heading_deg"].values[:, None], table["speed_kn"].values[:, None, None]
    )
    pole = np.where(table["omega_rad_s"].values > 0.5, np.maximum((0.14 / met) ** 2, 1).clip(max=1e4), 1)
    spiked = table.assign(rao=table["rao"] * pole[..., None])
    fast = {"motions": {"head_speeds_kn": [12, 12, 12]}}
    sound, found = (office.values(imported(own), fast, hs_m=3, mean_periods_s=[5, 7]) for own in (table, spiked))
    assert pole.max() > 1000
    for name in ("roll", "pitch", "heave", *ACCELERATIONS):
        assert found[name]["value"] == pytest.approx(sound[name]["value"], rel=0.01)


def test_where_strip_theory_holds_the_encounter_frequency_changes_no_design_value(office, monkeypatch):
    def design(least_rad_s):
        monkeypatch.setattr("hindsea.models.seakeeping.strips.raos.LEAST_ENCOUNTER_RAD_S", least_rad_s)
        # Another GM, by a hair, so that nothing is taken from an earlier solution.
        ship = office.transport(1.5 + least_rad_s / 1000, 20)
        found = office.values(ship, {"motions": {"head_speeds_kn": [14, 14, 14]}}, hs_m=3.9)
        return [found[name]["value"] for name in ("roll", "pitch", "heave", *ACCELERATIONS)]

    assert design(0.02) == pytest.approx(design(0.08), rel=0.01)


@pytest.mark.parametrize("method", ["van-hoorn", "van-hoorn-paper"])
def test_a_calculated_load_is_a_bound_over_every_heading_whatever_is_chosen(office, method):
    office.transport(more="[cargo]\ncog_m = [10, -15, 30]\n[load_factors]\noffset_m = [70, 10, 20]\n")
    ship = open_voyage(office.yard.root / "voyages/trip.toml")[0]
    chosen = {"design": {"method": method}, "motions": {"headings_deg": [180]}}
    bound, design = at_sea(ship, settings=chosen), office.values(ship, **STORM)
    for name in ("acceleration_x cog", "acceleration_z cog", "load_factor_vertical", "load_factor_transverse"):
        assert bound[name] == pytest.approx(design[name]["value"])
    in_head_seas = office.values(ship, method="van-hoorn-paper", **STORM)["pitch"]["value"]
    assert bound["pitch"] == pytest.approx(in_head_seas)
    assert in_head_seas < design["pitch"]["value"]
