"""Approved and stated responses that are well under Hindsea's own for the same sea."""

import pytest

from hindsea.flows.project import open_voyage

BARGE = 'name = "SHIP1"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"'
CONDITION = "[condition]\ndraft_m = 7.9\ngm_m = 10\nroll_gyradius_m = 18\nroll_damping = 0.08\n"
CARGO = """
[cargo]
weight_t = 6000
cog_m = [70, 0, 20]
vcg_m = 7.4
roll_gyradius_m = 12
pitch_gyradius_m = 14
[[windage]]
name = "cargo"
side_area_m2 = 500
front_area_m2 = 400
z_m = 20
[seafastening]
types.s = {{ stiffness_t_mm = 100, capacity_t = {capacity_t} }}
stoppers = [
  {{ name = "P", at_m = [62, 15], pushes = "starboard", type = "s" }},
  {{ name = "P2", at_m = [78, 15], pushes = "starboard", type = "s" }},
  {{ name = "S", at_m = [62, -15], pushes = "port", type = "s" }},
  {{ name = "S2", at_m = [78, -15], pushes = "port", type = "s" }},
  {{ name = "F", at_m = [95, 0], pushes = "aft", type = "s" }},
  {{ name = "A", at_m = [45, 0], pushes = "forward", type = "s" }},
]
"""
SEA = "[design]\nhs_m = 8\nmean_periods_s = [10.5]\nwind_10min_kn = 55\n"
USED = ("seafastening_utilisation", None)


@pytest.fixture(scope="module")
def voyage(yard_at, tmp_path_factory):
    yard = yard_at(tmp_path_factory.mktemp("approvals"))
    yard.write("vessels/ship.toml", BARGE)
    yard.write(".hindsea/cache/made", "")

    def write(more, capacity_t=5000, condition=CONDITION):
        return yard.voyage(more=condition + CARGO.format(capacity_t=capacity_t) + SEA + more)

    return write


def case_of(path):
    transport, project = open_voyage(path)
    return project.case(transport)


def rows_of(path):
    return {(row["quantity"], row["item"]): row for row in (pair.row() for pair in case_of(path).low_approvals)}


def values_of(path):
    values = case_of(path).prediction.values
    return {(row.quantity, row.item or None): row.value for row in values[values["area"] == -1].itertuples()}


@pytest.fixture(scope="module")
def own(voyage):
    """From the same file with no response stated."""
    return values_of(voyage(""))


@pytest.mark.parametrize(
    ("key", "line"),
    [
        (("roll", None), "roll_deg = {}"),
        (("pitch", None), "pitch_deg = {}"),
        (("heave", None), "heave_m = {}"),
        (("acceleration_y", "cog"), "acceleration_y_ms2 = {{ cog = {} }}"),
        (("cargo_force_transverse", None), "cargo_force_transverse_t = {}"),
    ],
)
def test_each_kind_of_low_response_stands_beside_hindseas_own(voyage, own, key, line):
    rows = rows_of(voyage(line.format(own[key] / 2)))
    assert (rows[key]["stated_in"], rows[key]["approved"]) == ("[design]", pytest.approx(own[key] / 2))
    assert {each: row["own"] for each, row in rows.items()} == pytest.approx({each: own[each] for each in rows})
    if key[0] in ("roll", "acceleration_y", "cargo_force_transverse"):
        assert rows[USED]["approved"] < 0.8 * rows[USED]["own"]


def test_a_response_near_hindseas_own_is_shown_only_if_a_check_passes_by_it(voyage, own):
    near = f"cargo_force_transverse_t = {0.95 * own['cargo_force_transverse', None]}"
    assert rows_of(voyage(near)) == {}
    row = rows_of(voyage(near, capacity_t=0.99 * own["seafastening_load", "P"]))[USED]
    assert (row["approved_verdict"], row["own_verdict"]) == ("within", "exceeded")
    assert rows_of(voyage(f"roll_deg = {1.1 * own['roll', None]}")) == {}


def test_stated_motions_stand_beside_the_predicted_ones(voyage, own):
    stated = "[motions]\nroll_deg = 4\nroll_period_s = 14\npitch_deg = 2\npitch_period_s = 10\nheave_g = 0.05\n"
    rows = rows_of(voyage(stated))
    assert [key[0] for key, row in rows.items() if row["stated_in"]] == ["roll", "pitch", "heave_acceleration"]
    assert (rows["roll", None]["own"], rows[USED]["own"]) == pytest.approx((own["roll", None], own[USED]))
    # With no motions of her own, the stated ones are all that there is.
    still = "[condition]\ndraft_m = 7.9\n"
    assert rows_of(voyage(stated, condition=still)) == {}


def test_an_areas_own_approved_response_is_compared_there(voyage):
    [roll] = [row for row in rows_of(voyage("[design.areas.24]\nroll_deg = 3")).values() if row["stated_in"]]
    assert (roll["stated_in"], roll["approved"]) == ("[design.areas.24]", 3)


def test_the_commands_print_both_with_the_checks_at_each(voyage, own, hindsea):
    path = voyage(f"roll_deg = {own['roll', None] / 3:.0f}", capacity_t=0.9 * own["seafastening_load", "P"])
    for command in ("design", "assess"):
        outcome = hindsea(command, path)
        line = [line for line in outcome.out.splitlines() if line.startswith("seafastening_utilisation")][-1]
        *_, approved, own_percent, at_own = line.split()
        assert (approved, float(own_percent), at_own) == ("within", pytest.approx(100 / 0.9, abs=0.01), "exceeded")
        assert "seafastenings 111% (exceeded)" in outcome.err
    assert "more would be exceeded" in outcome.err


def test_a_low_wave_moment_stands_beside_hindseas_own_with_the_girders_check(yard, hindsea):
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 100\nbeam_m = 15\ndepth_m = 9\nhull = "box"')
    yard.write("vessels/weights.csv", "name,from_m,to_m,weight_t\nhull,0,100,6000\n")
    girder = """
        [condition]
        displacement_t = 6000
        [girder]
        weights = "../vessels/weights.csv"
        allowable.total = [{ shear_t = 2000, hogging_t_m = 6000, sagging_t_m = 6000 }]
    """
    path = yard.voyage(more=girder + SEA + "wave_bending_moment_mnm = 40")
    moment, *following = hindsea("assess", path, "--units", "si", "--format", "json").json()["low_approvals"]
    assert (moment["quantity"], moment["approved"], moment["unit"]) == ("wave_bending_moment", 40_000, "kN.m")
    [used] = [row for row in following if row["quantity"] == "bending_utilisation"]
    assert (used["approved_verdict"], used["own_verdict"]) == ("within", "exceeded")
    assert used["own"] / used["approved"] == pytest.approx(moment["own"] / moment["approved"], rel=0.05)
