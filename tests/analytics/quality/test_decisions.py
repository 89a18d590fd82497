import re
from datetime import date

import pytest
import tomli_w

from hindsea import flows

THIRD = {"vessel": "a", "time": "2020-03-01T14:00:00+02:00", "reason": "Checked"}


@pytest.mark.parametrize(
    ("which", "rows"),
    [
        (THIRD, [2]),
        (THIRD | {"until": "2020-03-02T00:00:00Z"}, [2, 3, 4]),
        ({"file": "a.csv", "line": 4}, [2]),
        ({"file": "inbox\\a.csv", "line": 4}, [2]),
        ({"file": "b.csv", "line": 4}, None),
        ({"file": "a.csv", "line": 4, "part": "March"}, None),
        (THIRD | {"file": "a.csv", "line": 5}, None),
        (THIRD | {"vessel": "B"}, None),
        (THIRD | {"measured": True}, None),
        (THIRD | {"column": "roll_deg"}, None),
    ],
)
def test_a_rejection_takes_the_reports_that_fit_every_key(steaming, flagged, which, rows):
    assert flagged(steaming(), {"reject": [{"reason": "Typo"} | which]}).get("rejected") == rows


def test_a_ship_is_known_by_her_name_and_by_what_the_log_calls_her(steaming, flagged, tmp_path):
    (tmp_path / "vessels").mkdir()
    (tmp_path / "vessels/servant.toml").write_text('name = "MIGHTY SERVANT"\naliases = ["A"]')
    for name in ("A", "Mighty  Servant"):
        assert flagged(steaming(), {"reject": [THIRD | {"vessel": name}]}) == {"rejected": [2]}


def test_an_acceptance_lifts_the_flags_of_its_column_only(steaming, flags_of, flagged):
    reports = steaming(sea_height_m={2: 7.0}, sea_period_s={2: 4.0}, lat={2: 25.0})
    flags = flags_of(reports, {"accept": [THIRD | {"column": "sea_height_m"}]}).set_index(["column_name", "code"])
    assert flags["severity"].to_dict() == {
        ("sea_period_s", "too_steep"): "wrong",
        ("sea_height_m", "too_steep"): "note",
        ("position", "jump"): "wrong",
        ("sea_height_m", "accepted"): "note",
    }
    assert flags.loc[("sea_height_m", "too_steep"), "detail"].endswith("5.6 s. Accepted: Checked")
    assert flagged(reports, {"accept": [THIRD | {"column": "wave_height_m"}]}) == {"jump": [2]}
    assert flagged(reports, {"accept": [THIRD | {"column": "lat"}]}) == {"too_steep": [2]}
    assert flagged(reports, {"accept": [THIRD]}) == {}
    assert flagged(reports, {"accept": [THIRD], "reject": [THIRD]}) == {"rejected": [2]}


def test_rejecting_one_side_of_a_break_clears_the_other(steaming, flagged):
    reports = steaming(3, lat={2: 25.0}).drop(index=0)
    assert flagged(reports) == {"track_break": [1, 2]}
    assert flagged(reports, {"reject": [THIRD | {"column": "position"}]}) == {"rejected": [2]}


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"vessel": "A", "reason": "x"}, r"reject \(entry 1\): it names no report"),
        (THIRD | {"column": "sea_hight_m"}, 'Did you mean "sea_height_m"'),
        (THIRD | {"time": date(2020, 3, 1)}, "has no time of day"),
        (THIRD | {"until": "2020-02-01T00:00:00Z"}, "needs a time that is no later"),
        (THIRD | {"reason": " "}, "reason: this is blank"),
    ],
)
def test_an_unclear_entry_is_refused(yard, entry, message):
    yard.write("overrides.toml", tomli_w.dumps({"reject": [entry]}))
    [refusal] = flows.read_log(yard.log(count=1)).attrs["warnings"]
    assert re.search(message, refusal)
