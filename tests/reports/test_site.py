"""Which pages there are, and which are drawn again."""

import json
import subprocess
import sys

import pytest

from hindsea.flows.pages import draw_pages
from hindsea.reports.page_files import PageCache, voyage_page
from hindsea.warehouse.workspace import Workspace


def written(yard):
    return {
        page.relative_to(yard.root / "reports").as_posix(): page.stat().st_mtime_ns
        for page in yard.root.glob("reports/**/*.html")
    }


def test_a_night_redraws_only_what_changed_and_leaves_what_a_clean_drawing_gives(own_fleet):
    yard, before = own_fleet, written(own_fleet)
    yard.run(reports=True)
    assert written(yard) == before
    log = yard.root / "inbox/second.csv"
    log.write_text("".join(log.read_text().splitlines(keepends=True)[:-1]))
    yard.run(reports=True)
    redrawn = {page for page, time in written(yard).items() if before[page] != time}
    assert {"index.html", voyage_page("East 2")} <= redrawn
    assert not redrawn & {"voyages/later.html", "areas/30.html"}
    assert "areas/30.html" in before
    pages = {page: page.read_bytes() for page in yard.root.glob("reports/**/*.html")}
    (yard.root / "reports/.pages.json").write_text("{damaged")
    draw_pages(Workspace(yard.root))
    assert {page: page.read_bytes() for page in yard.root.glob("reports/**/*.html")} == pages


def test_after_each_kind_of_change_the_summed_pairs_and_the_pages_are_those_made_afresh(yard, monkeypatch):
    def pages():
        return {page: page.read_bytes() for page in yard.root.glob("reports/**/*.html")}

    def summed_afresh():
        figures = "count(*), round(avg(predicted - observed), 9), round(median(observed) / median(predicted), 9)"
        return yard.rows(f"SELECT population, vessel, quantity, basis, {figures} FROM pairs GROUP BY ROLLUP(vessel), population, quantity, basis ORDER BY ALL")  # fmt: skip

    def log(name, vessel, lat, storm_m):
        seas = {step: 2 + step % 3 / 2 for step in range(9)} | {4: storm_m}
        return yard.log(name, vessel=vessel, count=9, lat=lat, sea_height_m=seas)

    # Only whether a page is drawn again is in question, so it is no more than its rows.
    monkeypatch.setattr("hindsea.reports.rendering.as_html", lambda rows, _: repr(rows))
    monkeypatch.setattr("hindsea.reports.pages.fleet.fleet_report", lambda data, _: data)
    monkeypatch.setattr("hindsea.reports.pages.area.area_report", lambda data, _: data)
    monkeypatch.setattr("hindsea.reports.pages.voyage.voyage_report", lambda data, _: (data.values, data.evidence))
    voyage = yard.voyage("east", "[design]\nhs_m = 5\n")
    log("first.csv", "SHIP1", 35, 6)
    yard.run(reports=True)
    for change in (
        lambda: log("second.csv", "SHIP2", 35.2, 4),
        lambda: (log("second.csv", "SHIP2", 35.2, 4.5), voyage.rename(voyage.with_stem("renamed"))),
        lambda: yard.write("overrides.toml", '[[reject]]\nfile = "second.csv"\nline = 4\ncolumn = "wind_speed_kn"\nreason = "a"'),
        lambda: yard.write("overrides.toml", '[[withdraw]]\nfile = "second.csv"\nreason = "a"'),
    ):  # fmt: skip
        before = pages()
        change()
        assert not yard.run(reports=True).refused
        stored = "SELECT population, vessel, quantity, basis, n, round(bias, 9), round(median_ratio, 9) FROM agreement ORDER BY ALL"
        assert yard.rows(stored) == summed_afresh() != []
        tonight = pages()
        (yard.root / "reports/.pages.json").unlink()
        draw_pages(Workspace(yard.root))
        assert before != tonight == pages()
    yard.write("hindsea.toml", "[comparison]\nmin_values = 2\n")
    yard.run()
    views = yard.views()
    yard.rebuild()
    assert yard.views() == views


def test_a_night_with_no_news_does_not_import_matplotlib(fleet):
    code = "import sys, pathlib, hindsea.flows.pages as s; s.draw_pages(s.Workspace(pathlib.Path(sys.argv[1]))); assert 'matplotlib' not in sys.modules; assert 'hindsea.flows.assembly.transports' not in sys.modules"
    subprocess.run([sys.executable, "-c", code, fleet.root], check=True)


def test_a_calm_passage_keeps_the_page_that_was_asked_for_and_only_a_page_goes_with_its_voyage(
    own_fleet, hindsea, read
):
    passage = own_fleet.one("SELECT voyage FROM voyages WHERE vessel = 'PACIFIC'")
    page = own_fleet.root / "reports" / voyage_page(passage)
    assert not page.exists()
    assert hindsea("report", "-w", own_fleet.root, "--voyage", passage).out == f"Page: {page}\n"
    assert "No design value of the voyage was exceeded." in read(page).text
    assert "170°E 180° 170°W" in read(page).text
    yard = own_fleet
    mine = [
        yard.write(name, "mine") for name in ("reports/voyages/notes.html", "reports/voyages/later.pdf", "kept.html")
    ]
    listed = json.loads((yard.root / "reports/.pages.json").read_text())
    listed["pages"]["../kept.html"] = "x"
    yard.write("reports/.pages.json", json.dumps(listed))
    (yard.root / "voyages/later.toml").unlink()
    (yard.root / "reports/voyages/east.html").unlink()
    yard.run(reports=True)
    assert page.exists()
    assert voyage_page(passage) in read(yard.root / "reports/index.html").links
    assert not (yard.root / "reports/voyages/later.html").exists()
    assert (yard.root / "reports/voyages/east.html").exists()
    assert [path.read_text() for path in mine] == ["mine"] * 3


def test_a_drawing_that_is_cut_short_is_finished_by_the_next(own_fleet, monkeypatch, read):
    def full_disk(*_):
        raise OSError("No space left on device")

    own_fleet.voyage("later", "[design]\nhs_m = 12.3\n", departure="2021-03-01T00:00:00Z")
    with monkeypatch.context() as patch:
        patch.setattr(PageCache, "put", full_disk)
        with pytest.raises(OSError, match="No space"):
            own_fleet.run(reports=True)
    draw_pages(Workspace(own_fleet.root))
    assert "12.3 m, as approved" in read(own_fleet.root / "reports/voyages/later.html").text


def test_the_charts_of_checks_are_drawn_with_the_page_from_the_archived_file(yard, hindsea, read):
    checks = "[condition]\ndisplacement_t = 40000\ngm_m = 8\n[stability]\nrighting_arms = [[20, 2.9], [{}, -0.1]]\n"
    file, page = yard.voyage("east", checks.format(60)), yard.root / "reports/voyages/east.html"
    yard.run()
    file.write_text("edited, and not yet run")
    assert hindsea("report", "-w", yard.root).status == 0
    assert "At the design condition" in read(page).text
    checked = page.read_text(encoding="utf-8").partition('<section id="limits">')[2].partition("</section>")[0]
    chart = checked.rpartition("<svg")[2].partition("</svg>")[0]
    yard.voyage("east", checks.format(45))
    yard.run(reports=True)
    assert "At the design condition" in read(page).text
    assert chart not in page.read_text(encoding="utf-8")
