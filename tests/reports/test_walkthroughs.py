"""The commands of the README and the tutorial, taken from those pages, and the output that they show."""

import os
import re
import runpy
import shlex
import shutil
import sys

import pytest
from pypdf import PdfReader

_STEP = re.compile(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


def steps(page):
    """Each block of commands, with the block of output that follows it, if one does."""
    return _STEP.findall(page.read_text(encoding="utf-8"))


@pytest.fixture
def follow(repository, tmp_path, monkeypatch, hindsea):
    """Runs a step beside a copy of the examples. Each line that it shows must be printed, but for its spacing."""
    shutil.copytree(repository / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns(".hindsea"))
    monkeypatch.chdir(tmp_path)

    def run(words):
        match words:
            case ["cp", "-r", source, target]:
                shutil.copytree(source, target)
            case ["cd", folder]:
                os.chdir(folder)
            case ["python", *arguments]:
                monkeypatch.setattr(sys, "argv", arguments)
                runpy.run_path(arguments[0], run_name="__main__")
            case ["hindsea", *arguments]:
                outcome = hindsea(*arguments)
                assert outcome.status == 0, outcome.err
                return outcome.out + outcome.err
            case _:
                pytest.fail(f"the test cannot run {words}")
        return ""

    def follow(step):
        commands, shown = step
        said = "".join(run(shlex.split(line)) for line in commands.splitlines())
        printed = [" ".join(line.split()) for line in said.replace(os.sep, "/").splitlines()]
        for line in shown.splitlines():
            pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
            assert any(re.fullmatch(pattern, each) for each in printed), f"{line}\nis not in\n{said}"

    return follow


def test_the_readme_gives_verdicts_on_a_bare_log(repository, follow, tmp_path):
    """The demo takes minutes, so tests/test_packaging.py runs it once, from a wheel."""
    (make, _), bare_log = steps(repository / "README.md")
    targets = re.findall(r"^(\w+):", (repository / "Makefile").read_text(), re.MULTILINE)
    assert all(shlex.split(line, comments=True) in [["make", each] for each in targets] for line in make.splitlines())
    follow(bare_log)
    assert (tmp_path / "fleet/reports/index.html").is_file()


def test_the_tutorial_goes_from_a_folder_of_logs_to_a_close_out(
    repository, follow, yard_at, tmp_path, read, differences
):
    tutorial = repository / "docs/tutorial.md"
    copy, *before_departure, morning, arrival, issue = steps(tutorial)
    follow(copy)
    yard = yard_at(tmp_path / "rig-move")
    for workspace in (yard.root, tmp_path / "first-look"):
        shutil.copytree(yard.blank, workspace / ".hindsea")
    [limits] = re.findall(r"```toml\n(.*?)```", tutorial.read_text(encoding="utf-8"), re.DOTALL)
    assert limits in (yard.root / "voyages/rig.toml").read_text()
    for step in before_departure:
        follow(step)

    follow(morning)
    page = read(yard.root / "reports/daily/rig-daily.html").text
    assert "Simulated data" in page
    assert "she stayed within all her limits" in page
    assert "takes her beyond the limit for wave height by heading, from 2025-11-17" in page
    assert "Seafastenings inspected, all in good order." in page
    ratios = "SELECT unnest([ratio, limit_ratio]) AS each FROM voyage_comparisons"
    in_views = {f"{ratio:.0%}" for (ratio,) in yard.rows(f"FROM ({ratios}) WHERE each IS NOT NULL")}
    gauges = [each for each in read(yard.root / "reports/daily/rig-daily.html").tables if "Worst so far" in each.heads]
    so_far = {re.search(r"\d+%", row[1])[0] for table in gauges for row in table.rows if row[1:]}
    assert (len(so_far) > 5, so_far - in_views) == (True, set())
    spent = yard.one("SELECT sum(amount) FROM running_sums")
    ahead = yard.one("SELECT list(value ORDER BY time_utc) FROM forecast_outlook WHERE quantity = 'fatigue_damage'")
    assert ahead[0] == pytest.approx(spent)
    assert ahead == sorted(ahead)
    assert ahead[-1] > 2 * spent > 0

    follow(arrival)
    follow(issue)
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
    assert differences(yard)[0] == []
    fleet = read(yard.root / "reports/index.html").text  # the warnings' own words still lead to their causes
    assert "3 warnings have 2 causes" in fleet
    assert "The design roll is uncertain" in fleet
    assert "The motions are approximate" in fleet
