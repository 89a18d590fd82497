import copy
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from hindsea.models import InputError
from hindsea.models.core.results import Result
from hindsea.models.core.working import formula
from hindsea.reports.pages.assessment import is_replaced

EXAMPLES = ["destroyer-lift", "jack-up", "allowable-kg"]


def test_the_table_states_each_unit_limit_and_verdict_and_the_pdf_its_working(hindsea, repository, tmp_path):
    outcome = hindsea("assess", repository / "examples/destroyer-lift.toml", "--pdf", "--output", tmp_path)
    line = next(line for line in outcome.out.splitlines() if line.startswith("keel_block_stress "))
    assert (outcome.status, line.split()[1:]) == (0, ["247.157", "psi", "<=", "370", "0.668", "within"])
    assert "4 exceeded, 1 unknown" in outcome.err
    sheets = PdfReader(tmp_path / "destroyer-lift-checks.pdf").pages[:3]
    text = " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())
    assert "The limit is exceeded in 4 of" in text
    printed = re.search(r"= load / \(width . bearing share\).*? ([\d,.]+) kN/m ([\d.]+) m ([\d.]+) ", text)
    load, width, share = (float(each.replace(",", "")) for each in printed.groups())
    assert load / (width * share) / 6.894757 == pytest.approx(247.157, rel=2e-4)


def test_a_result_that_its_formula_does_not_give_is_marked():
    result = Result("pressure", 2.5, "kPa", working=formula("load / area", load_n=5000, area_m2=2))
    assert [is_replaced(each) for each in (result, replace(result, value=2.51))] == [False, True]


@pytest.mark.parametrize(("name", "chart"), [("allowable-kg", "allowable-kg"), ("jack-up", "righting-arms")])
def test_charts_are_saved(hindsea, repository, tmp_path, name, chart):
    assert hindsea("assess", repository / f"examples/{name}.toml", "--plots", tmp_path / "new").status == 0
    assert (tmp_path / f"new/{name}-{chart}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "nothing to assess"),
        ("[keel_block]", 'Did you mean "keel_blocks"'),
        ('[cargo]\nweight_t = "9113 tons"', "cargo.weight_t: .tons. has three meanings"),
        ("[cargo]\nweight_t = 9113 LT", "not valid TOML"),
    ],
)
def test_a_bad_file_gets_a_message(hindsea, tmp_path, text, complaint):
    (path := tmp_path / "case.toml").write_text(text)
    outcome = hindsea("assess", path)
    assert (outcome.status, outcome.out) == (1, "")
    assert complaint.replace(".tons.", '"tons"') in outcome.err


def omissions(sections):
    for name, section in sections.items():
        yield name, {key: value for key, value in sections.items() if key != name}
        for key in section if isinstance(section, dict) else ():
            less = copy.deepcopy(sections)
            del less[name][key]
            yield f"{name}.{key}", less


@pytest.mark.parametrize("name", EXAMPLES)
def test_whatever_is_left_out_each_unknown_result_says_why(example, results, name):
    sections = example(name)
    if name == "jack-up":
        sections["stability"] = {"righting_arms": [[20, 2], [60, -1]], "load_line_draft_m": 9}
    unknown = 0
    for omitted, less in omissions(sections):
        try:
            found = results(less).values()
        except InputError:
            continue
        for result in found:
            unknown += result.verdict == "unknown"
            assert result.verdict != "unknown" or result.missing, (omitted, result)
    assert unknown > 0


@pytest.mark.parametrize(
    ("name", "omitted", "spoilt"),
    [
        ("jack-up", "wind", "seafastening_utilisation"),
        ("jack-up", "windage", "stability_area_ratio"),
        ("jack-up", "motions.heave_g", "cargo_force_vertical"),
        ("jack-up", "cargo.roll_gyradius_m", "cribbing_pressure"),
        ("jack-up", "condition.gm_m", "stability_range"),
        ("jack-up", "stability.load_line_draft_m", "load_line_draft"),
        ("destroyer-lift", "cargo.weight_t", "keel_load_max"),
        ("destroyer-lift", "spur_shores.section", "shore_length_max"),
        ("destroyer-lift", "docking.knuckle_m", "draft_at_instability"),
        ("allowable-kg", "allowable_kg.min_operating", "allowable_kg"),
    ],
)
def test_a_missing_input_is_named(example, results, name, omitted, spoilt):
    result = results(dict(omissions(example(name)))[omitted])[spoilt]
    assert result.verdict == "unknown"
    assert [key.startswith(omitted) for key in result.missing] == [True]
