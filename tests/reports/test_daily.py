"""The daily report, on made-up ships that steam east along 35N and were all last heard at midnight on 3 March 2020."""

import re
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from hindsea.flows.commands.report import published
from hindsea.reports import words
from hindsea.reports.daily.report import as_page, as_sheet, daily_report
from hindsea.reports.daily.tables import days_ahead
from hindsea.reports.pages.voyage import voyage_report
from hindsea.reports.pages.voyage_data import voyage_data
from hindsea.reports.pages.voyage_figures import series_of
from hindsea.reports.reading import Basis
from hindsea.reports.rendering import as_html
from hindsea.warehouse.workspace import Workspace

BY_HEADING = "[limits]\nhs_m = { 180 = 8, 90 = 4, 0 = 8 }\nwind_10min_kn = 40\n"
DESIGN = "[design]\nhs_m = 7\nwind_10min_kn = 50\n"


def pages_of(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


@pytest.fixture(scope="module")
def morning(yard_at, tmp_path_factory, hostile):
    """The forecast has 2 m from the east, and 5 m from the north on the 4th. It does not reach the ship at 25N."""
    yard = yard_at(tmp_path_factory.mktemp("daily") / "yard")
    seas = [2.0, 2.2, 2.4, 2.1, 2.3, 2.0, 2.2, 2.4, 2.1]
    steady = {"count": 9, "heading_deg": 90, "sea_from_deg": 90, "wind_speed_kn": [15, 16, 18] * 3}

    def ship(name, more, heights=(), **columns):
        yard.voyage(name, DESIGN + more, vessel=name.upper())
        own = [dict(heights).get(step, height) for step, height in enumerate(seas)]
        yard.log(f"{name}.csv", vessel=name.upper(), **steady | {"sea_height_m": own} | columns)

    ship("beyond", BY_HEADING, {7: 3.5, 8: 5}, sea_from_deg=[90] * 8 + [0], remarks={2: "Old news", 8: hostile})
    ship("back", BY_HEADING, {3: 3.5, 4: 5, 5: 3}, sea_from_deg=[90] * 4 + [0] + [90] * 4, remarks={4: "Hove to"})
    ship("unsure", BY_HEADING, {7: 3.5, 8: 5}, sea_from_deg=[90] * 8 + [None])
    ship("windless", BY_HEADING, wind_speed_kn=[15, 16, 18, 15, 16] + [None] * 4)
    ship("plain", "")
    yard.write(
        "voyages/south.toml",
        'vessel = "SOUTH"\ndeparture = 2020-03-01\nspeed_kn = 13\nwaypoints = [[25, -69.5], [25, -30]]\n',
    )
    yard.log("south.csv", vessel="SOUTH", lat=25.0, **steady, sea_height_m=seas)
    yard.voyage("later", BY_HEADING, vessel="LATER", departure="2021-03-01T00:00:00Z")
    times = np.datetime64("2020-03-03T00") + np.arange(0, 61, 6).astype("m8[h]")
    grid = xr.Dataset(coords={"time": times, "lat": np.arange(33, 38), "lon": np.arange(-70, -30)})
    everywhere, gale = 0 * grid["lat"] * grid["lon"], grid["time"] == np.datetime64("2020-03-04T12")
    fields = {"swh": (2 + 3 * gale, "m"), "mwd": (90 - 90 * gale, "degree"), "si10": (8 + 0 * gale, "m s-1")}
    (yard.root / "forecasts").mkdir()
    grid.assign(
        {name: (each + everywhere).assign_attrs(units=unit) for name, (each, unit) in fields.items()}
    ).to_netcdf(yard.root / "forecasts/made-up.nc")
    yard.run()
    return yard


@pytest.fixture(scope="module")
def reader(morning):
    with published(Workspace(morning.root)) as reader:
        yield reader


def table(report, title):
    [found] = [each for each in report.tables if each.title == title]
    return {line.label: [figure.text.replace("\xa0", " ") for figure in line.figures] for line in found.lines}, found


def test_a_breach_today_comes_first_and_the_masters_words_stay_text(morning, hindsea, read, hostile):
    assert hindsea("report", "-w", morning.root, "--voyage", "beyond", "--daily").status == 0
    page = read(morning.root / "reports/daily/beyond-daily.html")
    assert "At her last report she was beyond the limit for wave height by heading, at 125%." in page.text
    assert "3 March 2020, 00:00 UTC" in page.text
    assert "35°00\N{PRIME}N 057°59\N{PRIME}W" in page.text
    assert "Last fix" in page.text
    assert re.search(r"Nothing had been heard from her for [\d,]+ days at the last run", page.text)
    assert hostile in page.text
    assert "Old news" not in page.text
    assert (page.tags.count("script"), page.links) == (1, [])
    assert pages_of((morning.root / "reports/daily/beyond-daily.pdf").read_bytes()) == 1


def test_her_page_says_where_she_is_how_old_that_is_and_what_is_nearest_ahead(morning, reader, read, tmp_path):
    basis = Basis.read(reader)
    document = voyage_report(next(voyage_data(reader, basis, ["beyond"], lambda _: [])), basis)
    (path := tmp_path / "beyond.html").write_text(html := as_html(document, "voyages/beyond.html"), encoding="utf-8")
    page = read(path)
    assert "Position 35°00\N{PRIME}N 057°59\N{PRIME}W" in page.text
    assert "Last fix" in page.text
    assert '<time datetime="2020-03-03T00:00Z">' in html
    assert re.search(r"Nothing had been heard from her for [\d,]+ days at the run of 2", page.text)
    assert "Silent" not in page.text
    assert "She has not reported since 3 March 2020, 00:00 UTC." in document.conclusion
    data = next(voyage_data(reader, basis, ["beyond"], lambda _: []))
    within = voyage_report(replace(data, values=[row for row in data.values if row.verdict != "exceeded"]), basis)
    breach, unheard, all_clear, *_ = within.conclusion
    assert ("takes her beyond" in breach, "not reported" in unheard, within.tone) == (True, True, "exceeded")
    assert all_clear.startswith("No design value or limit")
    assert page.text.count("takes her beyond the limit") == 1
    tables = {section.anchor: section.blocks[0] for section in document.sections}
    for anchor in ("operating-limits", "verdicts"):  # the answer comes first
        assert [head.text for head in tables[anchor].heads[:3]] == ["Quantity", "Verdict", "Ratio"]
    ahead = {row[0].text: [cell.text.replace("\xa0", " ") for cell in row[2:6]] for row in tables["ahead"].rows}
    assert [head.text for head in tables["ahead"].heads[4:6]] == ["Design value", "Limit"]
    assert ahead["Mean wind"] == ["45%", "18.0 kn", "", "40.0 kn"]
    assert ahead["Wave height"] == ["71%", "5.00 m", "7.00 m", ""]
    assert "Highest wind" in ahead
    chances = morning.rows("SELECT voyage, quantity, chance_ahead FROM outlook")
    chance = {(voyage, quantity): value for voyage, quantity, value in chances}
    assert chance["beyond", "wind_speed"] > chance["plain", "wind_speed"]
    assert (
        chance["beyond", "wave_height_by_heading"] > chance["beyond", "wave_height"] == chance["plain", "wave_height"]
    )


def test_the_last_day_leaves_out_the_report_of_24_hours_before(reader):
    report = daily_report(reader, "back")
    assert (
        report.answer[0]
        == "At her last report she was back within her limits, after exceeding that for wave height by heading "
        "on 2 March 2020."
    )
    assert "takes her beyond the limit for wave height by heading" in report.answer[1]
    # 3 m from ahead, of 8 m; 5 m on the beam, of 4 m; and 18 kn, or 8 m/s, of 40 kn.
    assert table(report, "Limits")[0] == {
        "Wave height by heading": ["38%", "125%", "125%"],
        "Mean wind": ["45%", "45%", "39%"],
    }
    assert table(report, "Limits")[1].lines[0].figures[0].detail == "3.00\xa0m"
    days = table(report, "Days ahead")[0]
    assert (days["Tue 3 Mar"], days["Wed 4 Mar"]) == (["2.0 m", "16 kn", "39%"], ["5.0 m", "16 kn", "125%"])
    assert ([each.text for each in report.remarks], report.remarks_note) == (["Hove to"], "None in the last 24 h.")


def test_what_the_log_leaves_open_never_reads_as_within(reader):
    unsure, windless = daily_report(reader, "unsure"), daily_report(reader, "windless")
    assert unsure.answer[0].startswith("She may have exceeded the limit for wave height by heading")
    assert table(unsure, "Limits")[0]["Wave height by heading"][:2] == ["may exceed", "may exceed"]
    assert windless.answer[0].endswith("but that for mean wind is unknown.")
    assert table(windless, "Limits")[0]["Mean wind"][:2] == ["unknown", "45%"]


def test_no_limits_no_forecast_and_no_report_still_give_a_page(reader):
    plain, south, later = (daily_report(reader, name) for name in ("plain", "south", "later"))
    assert plain.answer[:2] == [
        "Up to her last report she stayed within all her design values: at most 36%, for mean wind.",
        "No limits are stated for this voyage.",
    ]
    assert table(plain, "Design values")[0]["Wave height"] == ["34%", "34%", "71%"]
    assert "No forecast covers the ship" in south.answer[-1]
    assert (south.tone, table(south, "Days ahead")[0]) == ("unknown", {})
    assert later.answer[0].startswith("No report of this voyage has come yet")
    assert "the weather ahead is unknown" in later.answer[1]
    assert "4.00\xa0m to 8.00\xa0m" in as_page(later)
    assert pages_of(as_sheet(later)) == 1


def test_a_stale_forecast_shows_its_breach_and_no_fair_day(reader):
    basis = Basis.read(reader)
    data = next(voyage_data(reader, basis, ["back"], lambda _: []))
    data.voyage.forecast |= {"state": "stale", "note": "The forecast is stale."}
    days = days_ahead(data, basis)
    assert [line.label for line in days.lines] == ["Wed 4 Mar"]
    assert days.note.startswith("The forecast is stale.")


def test_the_pdf_is_one_page_however_many_lines_it_has(reader):
    report = daily_report(reader, "beyond")
    assert pages_of(as_sheet(replace(report, tables=report.tables * 15))) == 1


def test_the_voyages_charts_draw_the_limit_in_force(reader):
    basis = Basis.read(reader)
    data = next(voyage_data(reader, basis, ["back"], lambda _: []))
    waves, wind = (series_of(data.value(name), data, basis).values for name in ("wave_height", "wind_speed"))
    assert waves["stated_limit"][2:].tolist() == pytest.approx([8, 8, 4, 8, 8, 8, 8])
    assert np.isnan(waves["stated_limit"][1])  # its waves were logged at local midnight, and do not count
    assert np.flatnonzero(np.isfinite(waves["exceeded"])).tolist() == [4]
    assert set(wind["stated_limit"]) == {40}


@pytest.mark.parametrize("options", [(), ("--voyage", "back", "--xlsx"), ("--voyage", "back", "--issue")])
def test_it_is_about_one_voyage_and_has_no_other_form(hindsea, options):
    outcome = hindsea("report", "--daily", *options)
    assert outcome.status == 2
    assert "--daily" in outcome.err


def test_a_position_never_has_sixty_minutes():
    assert words.fix(-9.9999, 181) == "10°00\N{PRIME}S 179°00\N{PRIME}W"
