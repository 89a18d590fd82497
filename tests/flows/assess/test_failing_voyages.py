"""A cargo that tips at sea, and securing that fails at the design condition, in every place that shows a voyage."""

import html
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from hindsea.analytics.assessment import _with_design_value
from hindsea.models.core.results import Result
from hindsea.models.securing import cribbing

CASES = Path(__file__).parents[2] / "cases/inputs"
STORM = {
    "sea_height_m": {19: 4, 20: 6, 21: 7, 22: 6, 23: 4},
    "wind_speed_kn": {19: 30, 20: 40, 21: 45, 22: 40, 23: 30},
}
ABEAM = {"heading_deg": 90, "speed_kn": 5, "wind_from_deg": 0, "sea_from_deg": 0, "sea_period_s": 9}


def declare(yard, name, case, *, narrow=False):
    """The case's sections, with its stated motions and wind, as a voyage of a ship of that name."""
    text = (CASES / f"{case}.toml").read_text()
    vessel, sections = text.removeprefix("[vessel]").split("[condition]")
    assert tomllib.loads(vessel)["name"] == "HLV"
    yard.write(f"vessels/{name}.toml", vessel.replace("HLV", name))
    if narrow:
        sections = sections.replace("[70, 4]", "[70, 0.9]").replace("[70, -4]", "[70, -0.9]")
    return yard.voyage(name, f"[design]\nhs_m = 9\n[condition]\nroll_damping = 0.08{sections}", vessel=name)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("failing"))
    declare(yard, "tips", "tipping", narrow=True)
    yard.log("tips.csv", vessel="tips", **STORM, **ABEAM, roll_max_deg={21: 12}, roll_period_s={21: 14})
    declare(yard, "may", "tipping", narrow=True)
    yard.log("may.csv", vessel="may", **STORM)
    declare(yard, "token", "token-stoppers")
    yard.log("token.csv", vessel="token", count=30, **ABEAM)
    yard.run(reports=True)
    return yard


def page(yard, pattern):
    [path] = (yard.root / "reports").rglob(pattern)
    text = path.read_text(encoding="utf-8")
    text = re.sub(r"<[^>]+>", " ", re.sub(r"(?s)<(svg|script|style).*?</\1>", "", text))
    return " ".join(html.unescape(text).split())


def test_tipping_as_logged_is_exceeded_and_at_the_worst_heading_only_possible(fleet):
    query = "SELECT engineering, judged_value, ratio, verdict, judged_on, design_verdict FROM voyage_comparisons "
    query += "WHERE quantity = 'cribbing_pressure' AND voyage = "
    assert fleet.one(query + "'tips'") == (None, None, None, "exceeded", "as_logged", "exceeded")
    assert fleet.one(query + "'may'") == (None, None, None, "unknown", "worst_heading", "exceeded")
    where = "WHERE quantity = 'cribbing_pressure' AND value IS NULL AND ratio IS NULL"
    assert fleet.rows(f"SELECT DISTINCT voyage FROM exceedances {where}") == [("tips",)]
    assert fleet.rows(f"SELECT DISTINCT voyage, doubt FROM possible_exceedances {where}") == [("may", "no_heading")]


def test_assess_says_that_the_cargo_tips_where_only_a_lower_sea_tips_it():
    in_the_highest_sea = Result("cribbing_pressure", 12.0, "kg/cm2", 20.0, section="cribbing")
    shown = _with_design_value(in_the_highest_sea, {("cribbing_pressure", ""): np.array([np.inf])})
    assert (shown.value, shown.verdict) == (None, "exceeded")
    assert "tips" in shown.note


def test_no_view_holds_an_infinite_figure(fleet):
    holding = [name for name, rows in fleet.views().items() if any(re.search(r"[ \[]-?inf[,\]]", row) for row in rows)]
    assert holding == []


def test_the_pages_say_that_the_cargo_tips(fleet):
    assert re.search(r"cribbing pressure has no value on \d March 2020: the cargo tips", page(fleet, "tips*.html"))
    assert "may have been exceeded" in page(fleet, "may*.html")
    assert not re.search(r"\binf\b", page(fleet, "tips*.html") + page(fleet, "may*.html") + page(fleet, "index.html"))


def test_the_least_force_is_no_load_at_sea_but_the_failing_design_is_never_hidden(fleet):
    query = "SELECT engineering, judged_value, verdict, design_verdict FROM voyage_comparisons WHERE voyage = 'token'"
    assert fleet.one(f"{query} AND quantity = 'seafastening_utilisation'") == (
        pytest.approx(3000),
        0,
        "within",
        "exceeded",
    )
    own = page(fleet, "token*.html")
    assert own.index("At the design condition, the limit is exceeded for seafastenings") < own.index("was exceeded")
    assert "15% of the weight: on cribbing" in own
    assert re.search(r"At the design condition, a limit is exceeded on [^.]*token", page(fleet, "index.html"))
    assert "design fails" in page(fleet, "index.html")


def test_design_gives_no_pressure_and_says_why(fleet, hindsea, tmp_path):
    pdf = tmp_path / "design.pdf"
    found = hindsea("design", fleet.root / "voyages/tips.toml", "--format", "json", "--pdf", "--output", pdf).json()
    [row] = [row for row in found["values"] if row["quantity"] == "cribbing_pressure"]
    assert (row["value"], row["verdict"], row["note"]) == (None, "exceeded", "the cargo tips")
    assert found["design"]["cribbing_pressure_kg_cm2"] is None
    text = " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(pdf).pages).split())
    assert "Cribbing pressure the cargo tips 30.0 kg/cm²" in text
    assert "The limit is exceeded for cribbing pressure" in text
    assert "credited to the seafastenings is none: nothing shows" in text


def test_the_journal_keeps_that_the_cargo_tips(fleet):
    query = "FROM voyage_comparisons WHERE quantity = 'cribbing_pressure' ORDER BY voyage"
    query = f"SELECT voyage, engineering, verdict, design_verdict {query}"
    before = fleet.rows(query)
    fleet.rebuild()
    assert fleet.rows(query) == before


def test_a_prediction_that_was_frozen_with_the_first_releases_marker_stays_as_stored(yard, monkeypatch, hindsea):
    sections = (CASES / "tipping.toml").read_text().partition("[condition]")[2]
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 160\n')
    path = yard.voyage(more=f"[condition]\ndisplacement_t = 50000{sections}")
    yard.log(count=4)
    with monkeypatch.context() as first_release:
        lifted = cribbing._Supports.lifted

        def with_its_marker(*given):
            pressure_pa, pulls_n = lifted(*given)
            return np.minimum(pressure_pa, 300 * 98066.5), pulls_n

        first_release.setattr(cribbing._Supports, "lifted", with_its_marker)
        yard.run()
    yard.write("hindsea.toml", "[checks]\nrule_wind_kn = 90\n")
    yard.run()
    query = "SELECT engineering, sailed, design_verdict FROM voyage_comparisons WHERE quantity = 'cribbing_pressure'"
    assert yard.one(query) == (pytest.approx(300), None, "exceeded")
    assert "300 kg/cm2, against no value (the cargo tips) here" in hindsea("assess", path).err
