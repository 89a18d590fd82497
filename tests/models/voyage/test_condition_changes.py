"""What a change of loading condition leaves of the one before, and which changes are refused."""

import math
import tomllib

import pytest

from hindsea.ingest.files.documents import validated
from hindsea.models.core.errors import InputError
from hindsea.models.voyage.voyage import Voyage

HEAD = 'vessel = "A"\ndeparture = 2025-11-01\n'
AFLOAT = {"displacement_t": 50000, "draft_m": 8}
SHIP = f"""{HEAD}
condition = {{ displacement_t = 50000, draft_m = 8, gm_m = 4, kg_m = 16, roll_period_s = 20, trim_m = 1, raos = "a.csv" }}
stability = {{ km_m = 20, righting_arms = [[5, 0.35], [30, 2]], downflooding_deg = 40 }}
"""


def conditions(*changes, ship=SHIP):
    entries = (f"[[condition_changes]]\nfrom = 2025-11-1{day}\n{keys}\n" for day, keys in enumerate(changes))
    return validated(tomllib.loads(ship + "".join(entries)), Voyage, "a.toml").in_each_condition()


@pytest.mark.parametrize(
    ("change", "left"),
    [
        ("gm_m = 9", {**AFLOAT, "gm_m": 9, "kg_m": 11, "roll_period_s": 20 * 2 / 3, "trim_m": 1}),
        ("kg_m = 19", {**AFLOAT, "gm_m": 1, "kg_m": 19, "roll_period_s": 40, "trim_m": 1}),
        ("draft_m = 9\nkg_m = 15", {"draft_m": 9, "kg_m": 15, "trim_m": 1}),
        ("draft_m = 9\nkg_m = 16", {"draft_m": 9, "kg_m": 16, "trim_m": 1}),
        ("roll_gyradius_m = 18", {**AFLOAT, "gm_m": 4, "kg_m": 16, "roll_gyradius_m": 18, "trim_m": 1}),
        ("trim_m = 0\ngm_m = 4", {**AFLOAT, "gm_m": 4, "kg_m": 16, "roll_period_s": 20, "raos": "a.csv"}),
        (
            'gm_m = 5\nroll_period_s = 19\nraos = "b.csv"',
            {**AFLOAT, "gm_m": 5, "kg_m": 15, "roll_period_s": 19, "trim_m": 1, "raos": "b.csv"},
        ),
    ],
)
def test_a_figure_carries_over_only_while_it_can_be_true(change, left):
    assert conditions(change)[1].condition.model_dump(exclude_defaults=True) == pytest.approx(left)


def test_righting_arms_follow_gm_and_do_not_outlast_the_draft():
    _, stiff, deep, restated = conditions("gm_m = 6", "draft_m = 9", "stability.righting_arms = [[5, 0.5], [40, 2]]")
    arms_m = [0.35 + 2 * math.sin(math.radians(5)), 3]
    assert [arm_m for _, arm_m in stiff.stability.righting_arms] == pytest.approx(arms_m)
    assert (stiff.stability.km_m, deep.stability.km_m, deep.stability.righting_arms) == (20, None, None)
    assert restated.stability.righting_arms == ((5, 0.5), (40, 2))
    assert (restated.stability.downflooding_deg, restated.condition.gm_m, restated.condition.draft_m) == (40, 6, 9)


def test_the_girder_is_known_only_in_a_case_that_is_named():
    cases = 'cases = [{ name = "full" }, { name = "light" }], sailing = "full"'
    ship = f'{HEAD}condition.gm_m = 4\ngirder = {{ weights = "w.csv", {cases} }}\n'
    _, damped, moved, named = conditions("roll_damping = 0.1", "gm_m = 5", 'girder_case = "light"', ship=ship)
    assert (damped.girder.sailing, moved.girder) == ("full", None)
    assert (named.girder.sailing, named.girder.reference) == ("light", "full")


@pytest.mark.parametrize(
    ("changes", "ship", "said"),
    [
        (["gm_m = 5"], HEAD, "no condition to start from"),
        (['reason = "x"'], SHIP, "changes nothing"),
        (["gm_n = 5"], SHIP, 'Did you mean "gm_m"'),
        (["kg_m = 21"], SHIP, r"\(entry 1\).* would not float upright"),
        (["gm_m = 5\n[[condition_changes]]\nfrom = 2025-11-10\ngm_m = 6"], SHIP, r"\(entry 2\).* in order of time"),
        (['girder_case = "light"'], SHIP, 'no case "light"'),
        (["stability.km_m = 20"], HEAD + "condition.gm_m = 4\n", "the voyage has none"),
    ],
)
def test_a_change_that_cannot_be_followed_is_refused(changes, ship, said):
    with pytest.raises(InputError, match=said):
        conditions(*changes, ship=ship)
