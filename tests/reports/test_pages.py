"""What the pages say."""

import re
import tomllib

import pytest
import tomli_w

from hindsea.reports.page_files import voyage_page
from hindsea.reports.pages.answers import Answer


def test_a_voyage_opens_with_its_exceedance_and_leads_to_the_line_of_the_log(fleet, read):
    page = read(fleet.root / "reports/voyages/east.html")
    assert "The design value was exceeded for wave height." in page.text
    assert "reached 7.50 m on 5 March 2020, 107% of the design value of 7.00 m" in page.text
    assert "Source inbox/east.csv, line 20" in page.text
    assert ",7.5," in (fleet.root / "inbox/east.csv").read_text().splitlines()[20 - 1]
    assert "Approved in the voyage's file, and not computed: wave height." in page.text
    assert "What that did to the cargo's securing is unknown" in page.text
    assert "No load on the cargo's securing is checked" in read(fleet.root / "reports" / voyage_page("East 2")).text


def test_each_register_leads_with_the_storm_as_one_event(fleet, read):
    [(began, quantities, ratio, [area])] = fleet.rows(
        "SELECT started_utc, quantities, ratio, areas FROM events WHERE voyage = 'east'"
    )
    assert ("wave_height" in quantities, ratio) == (True, pytest.approx(7.5 / 7))
    entry = [f"{began:%Y-%m-%d %H:%M}", "107%", "Wave height: 7.50 m; design value 7.00 m"]
    for page, first in (("voyages/east.html", 0), ("index.html", 1), (f"areas/{area}.html", 1)):
        assert [row[first : first + 3] for row in read(fleet.root / "reports" / page).rows].count(entry) == 1, page
    assert fleet.one("SELECT body FROM alerts WHERE voyage = 'east' AND kind = 'exceeded'").startswith("Event ")


def test_the_evidence_has_the_reports_around_an_exceedance_and_a_ship_nearby(fleet, read):
    rows = read(fleet.root / "reports/voyages/east.html").rows
    assert {"before", "this report", "after"} <= {row[0] for row in rows if row}
    assert ["=SHIP2 (ship)", "+0.0", "12"] in [row[:3] for row in rows]  # 0.2 degrees of latitude
    assert ["2", "1.5", "2.5"] in [row[3:6] for row in rows], "every part of the waves is shown, the second swell too"


def test_the_fleet_gives_one_answer_for_each_quantity_and_then_names_the_voyages_to_look_at(fleet, read):
    page = read(fleet.root / "reports/index.html")
    said = [
        "too few declared voyages to tell whether the predictions are conservative for wave height and mean wind.",
        # Clopper-Pearson for 1 of 2: 1 - sqrt(0.975) to sqrt(0.975).
        "on 1 of 2 declared voyages: 50.0% (95% interval 1.3% to 98.7%), where the design accepts 5%.",
        "on 1 of 2 detected passages",
        "2 voyages need attention: east and ",
        "2 predictions are retrospective",
    ]
    assert sorted(said, key=page.text.index) == said
    answers = [row[:5] for row in page.rows if "Wave height" in row and set(row) & set(Answer)]
    assert answers == [["Wave height", "too few voyages to tell", "1 of 2", "50.0%", "1.3% to 98.7%"]] * 2
    assert not re.search("consistent with|above (the nominal|5%)", page.text)
    assert ["east", "Design value exceeded: wave height.", "107%"] in [row[:3] for row in page.rows]


def test_each_figure_of_the_pages_tables_is_that_of_its_view(own_fleet, differences):
    wrong, compared = differences(own_fleet)
    assert (wrong, compared > 1500) == ([], True)
    page = own_fleet.root / "reports/voyages/east.html"
    page.write_text(page.read_text(encoding="utf-8").replace("7.50\xa0m", "7.51\xa0m"), encoding="utf-8")
    assert {each[0] for each in differences(own_fleet)[0]} == {"east.html"}


def test_each_figure_of_a_conclusion_stands_in_a_table_of_its_page(fleet, read):
    checked = 0
    for path in fleet.root.glob("reports/**/*.html"):
        said = re.search(r'<div class="conclusion.*?</div>', path.read_text(encoding="utf-8"))[0].replace("\xa0", " ")
        page = read(path)
        evidence = " ".join(cell for row in page.rows for cell in row) + page.text.partition("Wave climate")[2]
        figures = re.findall(r"\d+ of \d+(?= de)|[\d.]+(?: m| kn|°|%)(?!\w| interval)", said.replace("accepts 5%", ""))
        assert [figure for figure in figures if figure not in evidence] == [], path
        checked += len(figures)
    assert checked > 40


def test_the_fleet_gives_each_area_the_answers_of_its_own_page(fleet, read):
    [areas] = [table for table in read(fleet.root / "reports/index.html").tables if "Crossings" in table.heads]
    for row in (dict(zip(areas.heads, cells, strict=True)) for cells in areas.rows):
        own = read(fleet.root / f"reports/areas/{row['Area'].split()[0]}.html").tables
        for head, its_head in (("Its design waves", "Answer"), ("Waves against the climate", "Against the climate")):
            said = [
                cells[1]
                for table in own
                if its_head in table.heads
                for cells in table.rows
                if cells[0] == "Wave height"
            ]
            assert not row[head] or row[head] in said
    assert {"Its design waves", "Waves against the climate"} <= set(areas.heads)


def test_the_margin_curve_scales_the_design_value_and_is_the_rate_at_one(fleet, read):
    waves = "quantity = 'wave_height' AND population = 'declared'"
    curve = fleet.rows(f"SELECT factor, n, exceeded FROM margin_curve WHERE {waves} ORDER BY factor")
    # 7.5 m against 7 m, and 3 m against over 7.5 m.
    assert curve == [(step / 20, 2, int(step <= 21)) for step in range(8, 31)]
    same = "SELECT quantity, population, n, exceeded, rate, ci_low, ci_high FROM {} ORDER BY ALL"
    assert fleet.rows(same.format("margin_curve WHERE factor = 1")) == fleet.rows(
        same.format("exceedance_stats WHERE \"grouping\" = 'all' AND level = 'voyage' AND n > 0")
    )
    page = read(fleet.root / "reports/index.html")
    assert ["Wave height", "1.10", "too few voyages", "2"] in page.rows
    assert "Factor on the design value" in page.text


def test_an_area_leads_with_its_climate_and_claims_nothing_from_one_crossing(fleet, read):
    text = read(fleet.root / "reports/areas/30.html").text
    assert "too few voyages to tell whether the climate is right about the waves here: on 1 detected passage" in text
    assert "too few detected passages to tell whether the area's predictions are conservative" in text
    assert "A detected passage had no engineering" in text
    assert "consistent" not in text


def test_a_voyage_that_has_not_sailed_is_not_called_fine(fleet, read):
    page = read(fleet.root / "reports/voyages/later.html")
    assert "nothing is known yet" in page.text
    assert "within" not in {cell for row in page.rows for cell in row}
    assert "retrospective" not in page.text


def test_every_page_states_its_basis_and_that_it_is_simulated(fleet, read):
    pages = list((fleet.root / "reports").rglob("*.html"))
    assert {page.parent.name for page in pages} == {"reports", "voyages", "areas"}
    for path in pages:
        text = read(path).text
        for said in (
            "Simulated data.",
            "built-in climate, which is for screening",
            "Design wave Van Hoorn",
            "Coverage",
            "Hindsea 0.",
        ):
            assert said in text, (path, said)


def test_every_link_leads_to_a_page_and_a_place_in_it(fleet, read):
    pages = {path.resolve(): read(path) for path in (fleet.root / "reports").rglob("*.html")}
    links = [(path, *link.partition("#")[::2]) for path, page in pages.items() for link in page.links]
    assert len(links) > 100
    for path, file, anchor in links:
        target = pages[(path.parent / file).resolve() if file else path]
        assert not anchor or anchor in target.ids, (path, file, anchor)


def test_the_cape_example_is_unknown_and_says_why(cape, yard_at, read, differences):
    yard_at(cape).run(reports=True)
    page = read(cape / "reports/voyages/cape-1987.html")
    assert "The verdict is unknown." in page.text
    assert "The log covers at most 15% of the hours at sea." in page.text
    assert "The wave height reached 6.28 m on 11 September 1987" in page.text
    assert "The prediction is retrospective" in page.text
    assert "Simulated" not in page.text
    assert differences(yard_at(cape))[0] == []
    assert set(re.findall(r"natural roll period, (.*?)[.,] ", page.text)) == {"18.3 s as stated and 18.5 s in the RAOs"}
    index = read(cape / "reports/index.html")
    assert "How often the design wave is exceeded is unknown" in index.text
    assert any(row[:1] == ["cape-1987"] and "unknown (62%)" in row for row in index.rows)


def test_an_empty_workspace_and_a_single_report_have_pages_that_claim_nothing(yard, read):
    (yard.root / "inbox").mkdir(parents=True)
    assert "Nothing can be judged yet" in read(yard.run(reports=True).report).text
    yard.log(count=1)
    assert "How often the design wave is exceeded is unknown" in read(yard.run(reports=True).report).text


def test_a_load_is_told_against_its_limit_with_the_charts_of_its_checks(yard, repository, read):
    rig = tomllib.loads((repository / "examples/jack-up.toml").read_text())
    yard.voyage(more=tomli_w.dumps({key: rig[key] for key in rig.keys() - {"vessel", "motions", "wind"}}))
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"')
    yard.log(sea_height_m={20: 6, 21: 8, 22: 6}, wind_speed_kn={20: 40, 21: 50, 22: 40})
    yard.run(reports=True)
    used = yard.one("SELECT calculated FROM voyage_comparisons WHERE quantity = 'seafastening_utilisation'")
    text = read(yard.root / "reports/voyages/east.html").text
    assert f"worst heading, the seafastenings would have reached {used:.0f}% of their capacity on 6 March 2020." in text
    assert "Seafastenings, %" in text
    assert "securing is" not in text
    assert "Righting arms" in text
    yard.voyage()
    yard.run(reports=True)
    assert "Righting arms" not in read(yard.root / "reports/voyages/east.html").text


def test_an_override_and_an_adoption_are_told_with_their_reasons(own_fleet, hindsea, read):
    yard = own_fleet
    passage = yard.one("SELECT voyage FROM voyages WHERE vessel LIKE '<script>%'")
    decisions = [
        {"file": "inbox/east.csv", "line": 20, "reason": "The mate misread the gauge"},
        {"file": "inbox/east.csv", "line": 999, "reason": "No such line"},
        *({"file": "inbox/hostile.csv", "line": line, "reason": "No <b>storm</b>"} for line in (19, 20, 21)),
    ]
    yard.write("overrides.toml", tomli_w.dumps({"reject": decisions}))
    path = yard.voyage("East 2", "[design]\nhs_m = 9\n", vessel="=SHIP2")
    assert hindsea("design", path, "--adopt", "--reason", "The manual was approved").status == 0
    east = read(yard.root / "reports/voyages/east.html").text
    assert "The mate misread the gauge" in east
    assert "left out would have exceeded the voyage's threshold: a wave height of 7.50 m, on 5 March 2020." in east
    assert (
        "Revision 2 of the prediction was adopted. Reason: The manual was approved"
        in read(yard.root / "reports" / voyage_page("East 2")).text
    )
    index = read(yard.root / "reports/index.html").text
    assert "1 prediction was adopted" in index
    assert "An analyst's 4 decisions changed which values count" in index
    assert "5 decisions in overrides.toml, of which 1 changes nothing" in index
    assert 'changed: its reports; an analyst rejected a value ("The mate misread the gauge")' in index
    assert yard.rows("FROM verdict_changes WHERE cause LIKE '%climate%'") == []
    assert passage not in {voyage for (voyage,) in yard.rows("SELECT voyage FROM events")}
    assert "No <b>storm</b>" in read(yard.root / "reports" / voyage_page(passage)).text


def test_the_history_gives_the_reason_of_a_withdrawal_and_the_register_that_of_a_doubt(own_fleet, read):
    yard = own_fleet
    yard.write("overrides.toml", tomli_w.dumps({"withdraw": [{"file": "east.csv", "reason": "Another ship's log"}]}))
    copied = {"sea_height_m": {20: 9}, "swell_height_m": {20: 9}, "sea_period_s": {20: 11}, "swell_period_s": {20: 11}}
    yard.log("second.csv", vessel="=SHIP2", lat=35.2, wind_speed_kn={19: 40, 20: 50, 21: 40}, **copied)
    yard.voyage("East 2", "[limits]\nhs_m = 8.5\n", vessel="=SHIP2")
    yard.run(reports=True)
    told = 'an analyst withdrew inbox/east.csv ("Another ship\'s log")'
    assert yard.rows("SELECT DISTINCT voyage FROM verdict_changes WHERE cause LIKE '%withdrew%'") == [("east",)]
    assert any(row[1:2] == ["east"] and row[-1].endswith(told) for row in read(yard.root / "reports/index.html").rows)
    because = yard.one("SELECT DISTINCT doubtful_because FROM exceedances WHERE voyage = 'East 2' AND doubtful")
    assert any(f"Doubtful. {because}" in row for row in read(yard.root / "reports" / voyage_page("East 2")).rows)


def test_the_ncei_month_shows_its_rates_and_pages_only_the_passages_that_exceeded(shared, yard, read, differences):
    summary = yard.run(files=[shared / "samples/logs/ncei_global_marine_2012-01_30N80W.csv"], reports=True)
    exceeded, n = yard.one(
        "SELECT exceeded, n FROM exceedance_stats WHERE quantity = 'wave_height' AND level = 'voyage' AND \"grouping\" = 'all' AND population = 'detected'"
    )
    text = read(summary.report).text
    assert f"exceeded on {exceeded} of {n} detected passages" in text
    assert "3,740 reports" in text
    assert differences(yard)[0] == []
    factor, low, high = yard.one(
        "SELECT factor, ci_low, ci_high FROM calibration WHERE quantity = 'wave_height' AND vessel IS NULL"
    )
    area = read(yard.root / "reports/areas/33.html").text  # the only one
    assert "On average, the waves logged here are lower than the climate says" in area
    assert all(f"{factor:.2f} {low:.2f} to {high:.2f}" in each for each in (text, area))
    assert len(list(yard.root.glob("reports/voyages/*"))) == yard.one("SELECT count(DISTINCT voyage) FROM exceedances")
