"""The walk-through of examples/rig-move, command by command as its README has them."""

import re
import runpy
import shlex
import shutil
import sys

import pytest
from pypdf import PdfReader


def test_the_example_goes_from_tender_to_close_out(repository, yard_at, tmp_path, monkeypatch, hindsea, read):
    yard = yard_at(shutil.copytree(repository / "examples/rig-move", tmp_path / "rig-move"))
    shutil.copytree(yard.blank, yard.root / ".hindsea")
    monkeypatch.chdir(yard.root)
    blocks = re.findall(r"```sh\n(.*?)```", (yard.root / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    tender, before_departure, morning, close_out = blocks

    def follow(block):
        said = ""
        for program, *words in map(shlex.split, block.splitlines()):
            if program == "python":
                monkeypatch.setattr(sys, "argv", words)
                runpy.run_path(words[0], run_name="__main__")
            else:
                outcome = hindsea(*words)
                assert outcome.status == 0, outcome.err
                said += outcome.out + outcome.err
        return said

    said = follow(tender)
    assert re.search(r"wave_height +m +9\.2\d+ +11\.5\d+", said)
    assert re.search(r"\d+ within, 0 exceeded, 0 unknown", said)
    follow(before_departure)
    assert (yard.root / "voyages/rig-limits.pdf").read_bytes().startswith(b"%PDF")

    follow(morning)
    page = read(yard.root / "reports/daily/rig-daily.html").text
    assert "Simulated data" in page
    assert "she stayed within all her limits" in page
    assert "takes her beyond the limit for wave height by heading, from 2025-11-17" in page
    assert "Seafastenings inspected, all in good order." in page
    spent = yard.one("SELECT sum(amount) FROM running_sums")
    ahead = yard.one("SELECT list(value ORDER BY time_utc) FROM forecast_outlook WHERE quantity = 'fatigue_damage'")
    assert ahead[0] == pytest.approx(spent)
    assert ahead == sorted(ahead)
    assert ahead[-1] > 2 * spent > 0

    follow(close_out)
    assert yard.one("SELECT status, reports, retrospective FROM voyages") == ("complete", 6, False)
    assert yard.rows("SELECT quantity, level, round(ratio, 2) FROM exceedances") == [
        ("wave_height_by_heading", "limit", 1.04)
    ]
    assert yard.one("SELECT sum(hours) FROM running_sums WHERE judged_on = 'climate'") == pytest.approx(24)
    query = "SELECT engineering, judged_value, verdict FROM voyage_comparisons WHERE quantity = 'fatigue_damage'"
    predicted, spent, verdict = yard.one(query)
    assert (predicted < spent, verdict) == (True, "within")
    [issued] = yard.root.glob("reports/issued/*.pdf")
    for pdf in (issued, "voyages/rig-limits.pdf", "reports/daily/rig-daily.pdf"):
        assert "Document TM-2025-014 · Revision B" in PdfReader(pdf).pages[0].extract_text(), pdf
    assert "Checked by" in "".join(sheet.extract_text() for sheet in PdfReader(issued).pages[:4])
    page = yard.root / "reports/voyages/rig.html"
    answer = re.search(r'<div class="conclusion.*?</div>', page.read_text(encoding="utf-8"))[0]
    assert "104% of the limit" in answer
    assert len(answer.split()) < 50
    assert read(page).text.count("strip theory gives too little pitch") == 1
