"""PDFs, workbooks and issued reports."""

import hashlib
import math
import re
import shutil
import tomllib
from datetime import datetime

import openpyxl
import pytest
import tomli_w
from pypdf import PdfReader

from hindsea.reports import workbook


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_the_pdf_says_what_the_page_says_and_is_labelled_on_every_sheet(fleet, hindsea, hostile, tmp_path):
    assert hindsea("report", "-w", fleet.root, "--voyage", "east", "--pdf", "--output", tmp_path).status == 0
    text = text_of(tmp_path / "east.pdf")
    assert "107% of the design value" in text
    assert "inbox/east.csv, line 20" in text
    assert f"Remarks =1+1 {hostile} Remarks, 6 h after Lashing 4 parted" in text
    assert all("SIMULATED DATA" in page.extract_text() for page in PdfReader(tmp_path / "east.pdf").pages)


def test_a_remark_stands_beside_its_exceedance_as_text(fleet, read, hostile):
    page = read(next((fleet.root / "reports").rglob("east.html")))
    assert any("7.50 m" in row and f"=1+1 {hostile}" in row for row in page.rows)
    assert page.tags.count("script") == 1


def test_a_name_that_is_typst_code_stays_text_in_the_fleets_pdf(fleet, hindsea, hostile, tmp_path):
    assert hindsea("report", "-w", fleet.root, "--fleet", "--pdf", "--output", tmp_path / "all.pdf").status == 0
    assert hostile.replace(" ", "") in text_of(tmp_path / "all.pdf").replace(" ", "")


def test_the_workbook_keeps_numbers_times_and_text_apart(fleet, hindsea, hostile, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 20)
    assert hindsea("report", "-w", fleet.root, "--xlsx", "--output", tmp_path).status == 0
    book = openpyxl.load_workbook(tmp_path / "fleet.xlsx")
    heads, *rows = book["exceedances"].values
    [event] = [
        event
        for row in rows
        if (event := dict(zip(heads, row, strict=True)))["voyage"] == "east" and event["level"] == "voyage"
    ]
    assert (event["value"], event["time_utc"], event["simulated"]) == (7.5, datetime(2020, 3, 5, 12), True)
    assert event["remarks"] == f"=1+1 {hostile}"
    for text in ("=SHIP2", event["remarks"]):
        assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value == text} == {"s"}
    opening = {row[0]: row[1] for row in reversed(list(book["Report"].values))}
    assert book["Report"]["B1"].value.startswith("SIMULATED DATA")
    assert f"Only the first 20 of {fleet.one('SELECT count(*) FROM comparisons')} rows" in opening["comparisons"]


def test_an_issued_pdf_outlasts_later_data_a_rebuild_and_the_loss_of_its_folder(own_fleet, hindsea):
    yard = own_fleet
    inputs = {
        name: sha256(yard.root / name)
        for name in ("hindsea.toml", "inbox/east.csv", "inbox/second.csv", "voyages/east.toml")
    }
    titled = "[design]\nhs_m = 8\n[document]\nclient = '#panic(1) *A*'\nnumber = 14\nrevision = '{}'\n"
    yard.voyage("east", titled.format("B"))
    yard.run()
    yard.log("east.csv", sea_height_m=1.0)  # not yet read, so not in the issue
    outcome = hindsea("report", "-w", yard.root, "--voyage", "east", "--issue")
    assert outcome.status == 0, outcome.err
    record = yard.one("SELECT file, sha256, input_files, input_sha256 FROM issued_reports")
    pdf = yard.root / "reports" / record[0]
    assert sha256(pdf) == record[1]
    # The frozen prediction rests on the voyage's first file, and the limits on its second.
    assert set(zip(*record[2:], strict=True)) == {
        *inputs.items(),
        ("voyages/east.toml", sha256(yard.root / "voyages/east.toml")),
    }
    text = text_of(pdf)
    assert all(each in text.replace(" ", "") for each in inputs.values())
    assert "7.50 m" in text
    assert "Client #panic(1) *A*" in text
    assert text.count("Document 14 · Revision B") == len(PdfReader(pdf).pages)
    predicted = [
        yard.rows(f"FROM {view} ORDER BY ALL") for view in ("revisions", "predictions WHERE route != 'sailed'")
    ]
    yard.voyage("east", titled.format("C"))
    yard.run()
    assert [
        yard.rows(f"FROM {view} ORDER BY ALL") for view in ("revisions", "predictions WHERE route != 'sailed'")
    ] == predicted
    shutil.rmtree(pdf.parent)
    assert hindsea("rebuild", "-w", yard.root).status == 0
    assert yard.one("SELECT file, sha256, input_files, input_sha256 FROM issued_reports") == record
    assert sha256(pdf) == record[1]
    assert "never change" in hindsea("report", "-w", yard.root, "--pdf", "--output", pdf).err


def test_the_design_basis_can_be_recomputed_from_the_figures_that_it_prints(cape, hindsea):
    outcome = hindsea("design", cape / "voyages/cape-1987.toml", "--pdf", "--format", "json")
    text = text_of(cape / "voyages/cape-1987-design.pdf")
    assert "10.1 m, set by area 90 (Cape of Good Hope) in September" in text
    assert "for screening" in text
    stated = tomllib.loads((cape / "voyages/cape-1987.toml").read_text())["condition"]
    assert all(f"{key} {value:g} " in text for key, value in stated.items() if not isinstance(value, str | list))
    assert "method van-hoorn default" in text
    assert "Source of the waves" in text
    scale, shape = map(float, re.search(r"\(h / ([\d.]+) m\) \^ (\d+\.\d+)", text).groups())
    hours, storms = map(float, re.search(r"max\(1, ([\d.]+) / 3 . ([\d.]+)\)", text).groups())
    assert storms == pytest.approx(math.exp(-((4 / scale) ** shape)), abs=1e-4)
    by_hand = scale * (-math.log(1 - 0.95 ** (1 / (hours / 3 * storms)))) ** (1 / shape)
    assert by_hand == pytest.approx(outcome.json()["design"]["hs_m"], abs=0.005)


def test_a_design_basis_of_approved_values_alone_claims_no_calculation(yard, hindsea, repository, hostile):
    path = yard.write("voyages/old.toml", 'vessel = "A"\ndeparture = 2020-01-01T00:00:00Z\n[design]\nhs_m = 8.5\n')
    path.write_text(path.read_text() + "[limits]\nhs_m = { 180 = 9, 90 = 5, 0 = 7 }\n[document]\nnumber = 'TM 1'\n")
    path.write_text(f"title = '{hostile}'\n{path.read_text()}")
    loading = tomllib.loads((repository / "examples/jack-up.toml").read_text())["loading"]
    path.write_text(path.read_text() + tomli_w.dumps({"loading": loading, "condition": {"displacement_t": 51824}}))
    yard.write("hindsea.toml", "[checks]\nballasting_time_h = 10\n")
    outcome = hindsea("design", path, "--pdf", "--output", yard.root / "basis.pdf")
    assert outcome.status == 0, outcome.err
    text = text_of(yard.root / "basis.pdf")
    assert "8.50 m, as approved" in text
    assert "not worked out from a climate" in text
    assert "beyond the operating limit for wave height" in text
    assert "170%" in text
    assert hostile in text
    assert "The limit is exceeded for ballasting time. The worst is ballasting time: 11.5 h against 10.0 h." in text
    assert "Not checked here, since the file does not ask for it: the cargo's securing, intact stability" in text
    assert "DESIGN BASIS · Document TM 1" in text


def test_the_checks_say_what_they_are_for_and_a_surveyor_can_go_from_the_roll_to_the_force(
    hindsea, repository, tmp_path
):
    assert hindsea("assess", repository / "examples/jack-up.toml", "--pdf", "--output", tmp_path).status == 0
    text = text_of(tmp_path / "jack-up-checks.pdf")
    assert re.search(r"surveyors' rule of 20°.* transverse leg moment 39,246 tf.m, beyond its limit of 30,000", text)
    roll_deg, period_s, heave_g = map(
        float, re.search(r"a roll of (\S+)° in (\S+) s.*? heave of (\S+) g", text).groups()
    )
    low_m, high_m = map(float, re.findall(r"Centre of (?:rotation|gravity) \S+ \S+ (\S+) m", text))
    roll = math.radians(roll_deg)
    by_hand = 9.80665 * (1 + heave_g) * math.sin(roll) + roll * (math.tau / period_s) ** 2 * (high_m - low_m)
    assert f"8,200 t {by_hand:.4f} m/s²" in text


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--voyage", "eats"], 1, 'Did you mean "east"?'),
        (["--voyage", "eats", "--issue"], 1, 'no voyage "eats"'),
        (["--voyage", "east", "--fleet"], 2, "Give one"),
        (["--pdf", "--xlsx", "--output", "x.pdf"], 2, "one of --pdf and --xlsx"),
        (["--pdf", "--output", "log.csv"], 1, "must end in .pdf"),
    ],
)
def test_a_mistake_in_the_command_is_explained(fleet, hindsea, words, status, message):
    outcome = hindsea("report", "-w", fleet.root, *words)
    assert (outcome.status, message in outcome.err) == (status, True), outcome.err
