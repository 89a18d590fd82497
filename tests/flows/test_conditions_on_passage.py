"""A barge that changes her GM half way, beside twins that keep one condition throughout. The logs are made up."""

from datetime import datetime

import numpy as np
import pytest

from hindsea import flows
from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses_at
from hindsea.flows.commands.report import document_of, published
from hindsea.flows.project import open_voyage
from hindsea.models.navigation.clock import to_hours
from hindsea.warehouse.workspace import Workspace

CHANGED = datetime(2020, 3, 7)
"""After she has left area 24 for area 25."""
CHANGE = f"[[condition_changes]]\nfrom = {CHANGED:%Y-%m-%d}\n"
BARGE = """
cargo = { weight_t = 8000, cog_m = [100, 0, 30] }
windage = [{ name = "rig", side_area_m2 = 2000, z_m = 30 }]
allowable_kg.curves = [{ name = "damage", points = [[60000, 14.5], [80000, 12.5]] }]
[condition]
roll_gyradius_m = 19
roll_damping = 0.06
"""
SOFT, STIFF = "draft_m = 9\ngm_m = 7\n", "draft_m = 8\ngm_m = 11\n"
TENDER = "draft_m = 8\ngm_m = 5\n"
FAST = """
high_speed = { hull = "deep-v", waterline_beam_m = 13.7, waterplane_coefficient = 0.791, speed_kn = 12 }
long_term.levels = { slam_pressure = 15 }
[condition]
"""
TABLED = "stability = { righting_arms = [[5, 0.6], [30, 3], [60, 0]] }\n[condition]\ngm_m = 7\n"
ZONED = """
condition = { gm_m = 7, draft_m = 8.9 }
stability.load_line_draft_m = 9
limits.gm_m = 5
condition_changes = [
  { from = 2020-03-04T01:00:00Z, gm_m = 4 },
  { from = 2020-03-04T05:00:00Z, gm_m = 7, draft_m = 8.8, stability.load_line_draft_m = 8.7 },
]
"""
PLANS = {
    "zoned": ZONED,
    "soft": BARGE + SOFT,
    "stiff": BARGE + STIFF,
    "planned": BARGE + SOFT + CHANGE + STIFF + 'reason = "Storm <ballast>"\n',
    "late": BARGE + SOFT,
    "light": FAST + "displacement_t = 1500\n",
    "deep": FAST + "displacement_t = 3000\n",
    "deepened": FAST + "displacement_t = 1500\n" + CHANGE + "displacement_t = 3000\n",
    "untold": TABLED + "[[condition_changes]]\nfrom = 2020-03-10\ndraft_m = 9\n",
}
HULLS = dict.fromkeys(("soft", "stiff", "planned", "late"), 'lpp_m = 205\nbeam_m = 40\ndepth_m = 13\nhull = "box"')


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    """The entry of `late` arrives with her logs, after her prediction was made."""
    yard, steps = yard_at(tmp_path_factory.mktemp("conditions")), np.arange(41)
    yard.write(
        "hindsea.toml", "[motions]\nspeed_steps_m = []\nhead_speeds_kn = [12]\nbeam_speeds_kn = [12]"
    )  # each speed costs a solution
    for name, plan in PLANS.items():
        yard.write(f"vessels/{name}.toml", f'name = "{name}"\n{HULLS.get(name, "lpp_m = 100")}')
        yard.voyage(name, plan, vessel=name)
    yard.run()
    yard.voyage("late", BARGE + SOFT + CHANGE + STIFF, vessel="late")
    sea = {"sea_height_m": 4 + steps % 3 / 2, "sea_period_s": 10 + steps % 2, "sea_from_deg": 30}
    ship = {"heading_deg": 90, "speed_kn": 12, "roll_max_deg": 2 + steps % 2, "roll_period_s": 14 + steps % 3}
    for name in PLANS:
        yard.log(f"{name}.csv", vessel=name, wind_speed_kn=30 + steps % 4, wind_from_deg=30, **sea, **ship)
    yard.run()
    return yard


def calculated(fleet, voyage, when):
    rows = fleet.rows(
        f"SELECT time_utc, quantity, item, calculated, calculated_as_logged FROM responses WHERE voyage = '{voyage}' "
        f"AND time_utc {when} '{CHANGED}' AND quantity NOT LIKE 'kg%'"
    )
    return {(*row[:3], column): value for row in rows for column, value in enumerate(row[3:])}


def whole(fleet, voyage, column, quantity="roll"):
    chosen = f"voyage = '{voyage}' AND quantity = '{quantity}' AND coalesce(item, 'cog') = 'cog'"
    return fleet.one(f"SELECT {column} FROM voyage_comparisons WHERE {chosen}")


@pytest.mark.parametrize(
    ("voyage", "first", "second", "among"),
    [
        ("planned", "soft", "stiff", {"roll", "acceleration_y", "cargo_force_transverse", "wind_heel"}),
        ("late", "soft", "stiff", {"roll"}),
        ("deepened", "light", "deep", {"slam_pressure"}),
    ],
)
def test_each_report_gives_what_a_twin_in_its_condition_does(fleet, voyage, first, second, among):
    for when, twin, other in (("<", first, second), (">=", second, first)):
        own, unlike = calculated(fleet, voyage, when), calculated(fleet, other, when)
        assert own == pytest.approx(calculated(fleet, twin, when))
        assert among <= {key[1] for key in own if own[key] != pytest.approx(unlike[key])}


@pytest.mark.parametrize(("quantity", "worse"), [("roll", "stiff"), ("acceleration_y", "stiff"), ("wind_heel", "soft")])
def test_a_planned_change_gives_the_worst_design_and_a_late_one_moves_nothing(fleet, quantity, worse):
    designs = {name: whole(fleet, name, "engineering", quantity) for name in HULLS}
    assert designs["planned"] == designs[worse] == max(designs.values()) > min(designs.values())
    assert designs["late"] == designs["soft"]


def test_a_late_change_is_a_revision_that_does_not_count(fleet):
    assert fleet.rows("SELECT revision, counts FROM revisions WHERE voyage = 'late' ORDER BY 1") == [
        (1, True),
        (2, False),
    ]
    assert fleet.one("SELECT count(*) FROM warnings WHERE voyage = 'late' AND warning LIKE 'Revision 2%'") == 1


def test_a_sailed_area_takes_only_the_conditions_that_she_had_there(fleet):
    rows = fleet.rows("SELECT voyage, area, sailed FROM comparisons WHERE quantity = 'roll'")
    sailed = {(voyage, area): value for voyage, area, value in rows}
    assert sailed["late", 24] == sailed["soft", 24] < sailed["stiff", 24]
    assert sailed["late", 25] == sailed["stiff", 25] > sailed["soft", 25]
    assert whole(fleet, "late", "sailed") == pytest.approx(max(sailed["late", 24], sailed["late", 25]))


def test_kg_is_judged_against_the_limit_of_its_own_displacement_and_time(fleet):
    rows = fleet.rows(
        "SELECT item, calculated, threshold, coverage, verdict FROM voyage_comparisons "
        "WHERE voyage = 'late' AND quantity = 'kg' ORDER BY item NULLS FIRST"
    )
    for row, item, draft_m, gm_m in zip(rows, (None, "condition 2"), (9, 8), (7, 11), strict=True):
        kg_m, allowed_m = draft_m / 2 + 40**2 / (12 * draft_m) - gm_m, 20.5 - 205 * 40 * draft_m * 1.025 / 10000
        assert row == pytest.approx((item, kg_m, allowed_m, 1, "within"), abs=0.01)


def test_roll_periods_are_set_against_their_own_condition(fleet):
    select = "SELECT condition, n, stated_gm_m, natural_period_s FROM roll_periods WHERE voyage = '{}' ORDER BY 1"
    soft_s, stiff_s = (fleet.one(select.format(name))[3] for name in ("soft", "stiff"))
    assert fleet.rows(select.format("late")) == [(1, 24, 7, soft_s), (2, 17, 11, stiff_s)]


def test_slams_and_hours_beyond_a_level_add_up_over_the_conditions(fleet):
    def tallies(measure):
        select = f"SELECT planned, expected, logged, logged_h FROM long_term WHERE measure = '{measure}' AND voyage = "
        return (fleet.one(f"{select}'{name}'") for name in ("light", "deep", "deepened"))

    light, _, both = tallies("slams_head_seas")
    assert both == pytest.approx(light)
    light, deep, both = tallies("hours_beyond")
    assert (both[0], both[3]) == pytest.approx((deep[0], deep[3]))
    assert light[1] < both[1] < deep[1]
    assert light[2] < both[2] < deep[2]


def test_what_is_unknown_in_one_short_condition_is_not_within(fleet):
    verdict, coverage, why = whole(fleet, "untold", "verdict, coverage, unknown_because", "stability_range")
    assert (verdict, coverage > 0.8, "one of her loading conditions" in why) == ("unknown", True, True)
    assert whole(fleet, "untold", "engineering", "stability_range") is None
    assert whole(fleet, "untold", "verdict", "gm") == "within"
    assert fleet.one("SELECT count(*) FROM warnings WHERE warning LIKE 'In condition 2: The table of righting%'") == 1


def test_a_draft_is_judged_against_the_load_line_of_its_time(fleet):
    chosen = "voyage = 'zoned' AND quantity = 'load_line_draft' ORDER BY item NULLS FIRST"
    assert fleet.rows(f"SELECT item, judged_value, threshold, verdict FROM voyage_comparisons WHERE {chosen}") == [
        (None, 8.9, 9, "within"),
        ("condition 2", None, 9, "unknown"),
        ("condition 3", 8.8, 8.7, "exceeded"),
    ]


def test_a_condition_that_breaks_a_limit_between_two_reports_is_not_within(fleet):
    assert whole(fleet, "zoned", "verdict, limit_verdict", "gm") == ("within", "unknown")


def test_the_view_and_the_page_say_which_condition_held_when(fleet):
    columns = "condition, from_utc, until_utc, gm_m, reason"
    assert fleet.rows(f"SELECT {columns} FROM loading_conditions WHERE voyage = 'planned' ORDER BY 1") == [
        (1, None, CHANGED, 7, None),
        (2, CHANGED, None, 11, "Storm <ballast>"),
    ]
    assert fleet.one("SELECT count(DISTINCT voyage) FROM loading_conditions") == 5
    with published(place := Workspace(fleet.root)) as reader:
        page = document_of(reader, place, "deepened")
    assert "changes on 7 March 2020. At her last report she was in condition 2." in page.sections[0].blocks[0].items[-1]
    assert "Loading conditions" in [section.title for section in page.sections]


def test_assess_checks_every_condition(fleet):
    path = fleet.root / "voyages/late.toml"
    results = flows.assess(path).results.set_index(["name", "item"])["value"]
    for item, twin in (("", "soft"), ("condition 2", "stiff")):
        design = whole(fleet, twin, "engineering", "cargo_force_transverse")
        assert results["cargo_force_transverse", item] == pytest.approx(design)


def test_a_transport_gives_responses_at_any_times(fleet):
    transport, project = open_voyage(fleet.root / "voyages/planned.toml")
    case, hours = project.case(transport), to_hours(CHANGED) + np.array([0, -1, 99.0])
    held = [(each.voyage.condition.gm_m, rows.tolist()) for each, rows in transport.conditions_at(hours)]
    assert held == [(7, [1]), (11, [0, 2])]
    seas = SeaStates.of_climate(np.full(3, 5.0), np.full((3, 1), 10.0), np.full(3, 30.0), case.settings.design)

    def roll(of):
        return next(each.values for each in responses_at(of, hours, seas, case.settings) if each.quantity == "roll")

    soft, stiff = (roll(each)[0] for each in transport.conditions)
    assert roll(transport) == pytest.approx([stiff, soft, stiff])
    assert stiff > soft
