"""Senuta and Moraski's figures."""

import math

import pytest

from hindsea.models import InputError


@pytest.fixture
def ship(example):
    return example("allowable-kg")


def flat(name, kg_m, **more):
    return {"name": name, "points": [[6000, kg_m], [8000, kg_m]], **more}


def test_the_example_gives_the_seven_rows_of_table_1(hindsea, repository):
    rows = hindsea("assess", repository / "examples/allowable-kg.toml", "--format", "csv").csv()
    table = [(row["item"], round(float(row["value"]), 3), row["unit"]) for row in rows if row["name"] == "allowable_kg"]
    printed = [21.341, 21.292, 21.235, 21.083, 20.880, 20.581, 20.231]
    assert table == [(f"{6300 + 250 * row} t", kg_m, "m") for row, kg_m in enumerate(printed)]


def test_the_load_shift_follows_from_the_two_conditions(ship, results):
    """The paper misprints 7400 t for 7200 and 51983 for 5198.3; its 45,400 belongs to 7400 t."""
    del ship["allowable_kg"]["load_shift"]
    names = ("load_shift_weight", "load_shift_moment", "load_shift_longitudinal_moment")
    assert [results(ship)[name].value for name in names] == pytest.approx([800, 5201.6, 34400])
    ship["allowable_kg"]["full_load"]["displacement_t"] = 7400
    assert results(ship)[names[2]].value == pytest.approx(45400)


def test_table_4_shifts_the_lcg_of_each_trim(ship, results):
    ship["allowable_kg"]["load_shift"]["longitudinal_moment_t_m"] = 45400
    ship["allowable_kg"]["lcgs"] = [{"trim_m": 0.5, "points": [[6300, 55.2]]}]
    lcg = results(ship)["min_operating_lcg", "6300 t at full load, trim +0.5 m"]
    assert lcg.value == pytest.approx((6300 * 55.2 - 45400) / 5500)


def test_conditions_are_held_against_the_curve_and_the_displacement_limit(ship, results):
    ship["allowable_kg"]["conditions"] = [
        {"name": "high", "displacement_t": 7300, "kg_m": 21},
        {"name": "heavy", "displacement_t": 7900, "kg_m": 15},
        {"name": "light", "displacement_t": 6000, "kg_m": 23, "basis": "min_operating"},
    ]
    found = results(ship)
    assert (found["kg", "high"].verdict, found["kg_margin", "high"].value) == (
        "exceeded",
        pytest.approx(-0.12, abs=1e-3),
    )
    assert found["kg", "heavy"].missing == ("allowable_kg.curves that all reach 7900 t",)
    assert (found["displacement", "heavy"].verdict, found["displacement_margin", "heavy"].value) == ("exceeded", -300)
    assert found["kg_margin", "light"].value == pytest.approx(0.2 * 6000 / 6800)


def test_a_family_of_trims(results):
    curves = [flat("damage", kg_m, trim_m=trim) for trim, kg_m in ((-2, 20), (0, 21), (2, 20.6))] + [flat("wind", 20.9)]
    conditions = [{"name": str(trim), "displacement_t": 7000, "kg_m": 20, "trim_m": trim} for trim in (0, 1, 3)]
    section = {"curves": curves, "conditions": conditions}
    found = results({"allowable_kg": section})
    assert [found["kg", trim].limit for trim in "013"] == [pytest.approx(20.9), pytest.approx(20.75), None]
    assert (found["kg", "3"].verdict, found["allowable_kg", "6000 t"].value) == ("unknown", 20)
    found = results({"allowable_kg": section | {"trim_range_m": [-1.5, 1.5]}})
    assert found["kg", "0"].limit == found["allowable_kg", "8000 t"].value == pytest.approx(20.225)
    with pytest.raises(InputError, match="cover only -2 to 2 m"):
        results({"allowable_kg": section | {"trim_range_m": [-3, 0]}})


@pytest.mark.parametrize(
    ("inertia", "gm_m"),
    [({"roll_period_s": 10}, 2 * (10 / 16) ** 2), ({"roll_gyradius_m": 7}, (math.tau * 7 / 16) ** 2 / 9.80665)],
)
def test_a_slow_roll_implies_a_kg_above_the_curve(ship, results, inertia, gm_m):
    ship["condition"] = {"displacement_t": 7300, "kg_m": 20, "gm_m": 2, **inertia}
    ship["allowable_kg"]["logged_roll_period_s"] = 16
    found = results(ship)
    implied = found["kg_from_roll_period"]
    assert (implied.value, implied.limit) == pytest.approx((22 - gm_m, 20.880), abs=1e-3)
    assert (found["kg", "condition"].verdict, implied.verdict) == ("within", "exceeded")


@pytest.mark.parametrize(("free_roll", "kg_m", "verdict"), [(False, None, "unknown"), (True, 18.875, "within")])
def test_a_quick_roll_shows_a_low_kg_only_if_it_was_timed_in_still_water(ship, results, free_roll, kg_m, verdict):
    ship["condition"] = {"displacement_t": 7300, "kg_m": 20, "gm_m": 2, "roll_period_s": 10}
    ship["allowable_kg"] |= {"logged_roll_period_s": 8, "free_roll": free_roll}
    implied = results(ship)["kg_from_roll_period"]
    assert (implied.value, implied.verdict) == (kg_m, verdict)
