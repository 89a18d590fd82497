"""Housekeeping never changes the record, and whatever does go from it is told."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hindsea.models import WorkspaceError

CASE = Path(__file__).parents[2] / "cases/history"
PLAN, CORRECTION = (CASE / "v1.toml").read_text(), (CASE / "correction.csv").read_text()
HEADER, *ROWS = (CASE / "swan.csv").read_text().splitlines()
STORM = next(number for number, row in enumerate(ROWS) if ",9.5," in row)
ONE_MORE = "Swan,2024-03-12T09:00Z,-35,93.00,2.0,20"
WAVES = (
    "SELECT engineering, observed, verdict FROM voyage_comparisons WHERE quantity = 'wave_height' AND engineering > 0"
)
COUNT = "SELECT count(*) FROM observations"


def table(rows, header=HEADER):
    return "\n".join([header, *rows]) + "\n"


def move(yard, source, target):
    (yard.root / target).parent.mkdir(parents=True, exist_ok=True)
    (yard.root / source).replace(yard.root / target)


def assert_rebuilds_alike(yard):
    before = yard.views()
    assert yard.rebuild().losses == []
    assert yard.views() == before


@pytest.fixture(scope="module")
def sailed(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("sailed") / "yard")
    yard.write("voyages/v1.toml", PLAN)
    yard.run()
    yard.write("inbox/swan.csv", table(ROWS))
    yard.run()
    assert (yard.one(COUNT), yard.one(WAVES)) == (45, (8, 9.5, "exceeded"))
    return yard.root


@pytest.fixture
def swan(yard, sailed):
    """45 reports, with 9.5 m against a frozen 8 m."""
    shutil.copytree(sailed, yard.root, symlinks=True)
    return yard


def test_a_log_that_comes_again_shorter_loses_nothing_and_the_summary_says_how_to_take_reports_out(swan):
    swan.write("inbox/swan.csv", table(ROWS[:19]))
    summary = swan.run()
    assert (swan.one(COUNT), swan.one(WAVES), summary.losses) == (45, (8, 9.5, "exceeded"), [])
    [warning] = summary.warnings
    assert warning.startswith("inbox/swan.csv: 26 reports of Swan are no longer in the file")
    assert swan.rows("SELECT status, rows_stored FROM files WHERE format IS NOT NULL ORDER BY file_version") == [
        ("kept", 26),
        ("current", 19),
    ]
    cited = "SELECT kept_from, count(*) FROM observations GROUP BY 1 ORDER BY 1"
    assert swan.rows(cited) == [("inbox/swan.csv, version 1", 26), (None, 19)]
    assert swan.rows("SELECT DISTINCT kept_from FROM exceedances") == [("inbox/swan.csv, version 1",)]

    swan.write("inbox/swan.csv", table([]))
    swan.run()
    assert (swan.one(COUNT), swan.one(WAVES)) == (45, (8, 9.5, "exceeded"))

    keys = warning.partition("[[reject]] with ")[2].removesuffix(" and a reason.").replace(", ", "\n")
    swan.write("overrides.toml", f'[[reject]]\n{keys}\nreason = "Not hers"')
    [loss] = [text for text in swan.run().losses if "an exceedance went" in text and "wave height" in text]
    assert "9.5 m against 8" in loss
    assert "overrides.toml rejects" in loss
    assert "(inbox/swan.csv, version 1, line " in loss
    assert swan.one("SELECT count(*) FROM observation_flags WHERE code = 'rejected'") == 26


def test_a_log_that_breaks_off_within_a_line_is_refused(swan):
    swan.write("inbox/swan.csv", table(ROWS[: STORM + 1]).rpartition(".5,")[0])
    assert "cut short in the middle of a line" in swan.run().refused["inbox/swan.csv"]
    assert (swan.one(COUNT), swan.one(WAVES)) == (45, (8, 9.5, "exceeded"))


def test_each_days_report_under_one_name_is_kept(yard, hindsea):
    """Only collecting is done nightly here. The versions are then read together, as in a rebuild."""
    yard.write("voyages/v1.toml", PLAN)
    yard.arrive(*({"inbox/noon.csv": table([row])} for row in ROWS[:-1]))
    yard.run()
    yard.write("inbox/noon.csv", table(ROWS[-1:]))
    assert "44 reports of Swan are no longer in the file" in yard.run().warnings[0]
    assert (yard.one(COUNT), yard.one(WAVES), yard.rows("FROM losses")) == (45, (8, 9.5, "exceeded"), [])


def test_a_decision_about_a_line_stays_with_the_report_that_it_was_written_for(yard):
    yard.arrive(
        {"inbox/noon.csv": table(ROWS[:1])},
        {"inbox/noon.csv": table(ROWS[1:2])},
        {"inbox/teal.csv": table(ROWS[:6]).replace("Swan", "Teal")},
    )
    reject = '[[reject]]\nfile = "{}"\nline = {}\nreason = "A guess"\n'
    yard.write("overrides.toml", reject.format("noon.csv", 2) + reject.format("inbox/teal.csv", 5))
    yard.run()
    yard.arrive(
        {"inbox/teal.csv": table(ROWS[2:8]).replace("Swan", "Teal")},
        {"inbox/noon.csv": table(ROWS[2:3])},
        {"inbox/month.csv": table(ROWS[:4])},
    )
    move(yard, "inbox/noon.csv", "inbox/old/noon.csv")
    yard.run()
    rejected = "SELECT vessel, strftime(time_utc, '%d %H') FROM observation_flags WHERE code = 'rejected' ORDER BY 1"
    assert yard.rows(rejected) == [("Swan", "01 09"), ("Teal", "01 21")]


def test_a_damaged_copy_stops_the_run_unless_the_file_is_still_there(swan, hindsea):
    sha256 = swan.one("SELECT sha256 FROM files WHERE source_file = 'inbox/swan.csv'")
    copy = swan.root / ".hindsea/archive" / sha256[:2] / sha256
    copy.write_text(table(ROWS[:19]))
    (swan.root / "inbox/swan.csv").unlink()
    swan.write("hindsea.toml", '[logs]\nwind_unit = "kn"\n')
    stopped = hindsea("run", "-w", swan.root, "--direct", "--no-reports")
    assert stopped.status == 1
    assert "inbox/swan.csv is missing or damaged: it fails its hash" in stopped.err
    assert swan.one(WAVES) == (8, 9.5, "exceeded")

    swan.write("inbox/swan.csv", table(ROWS))
    swan.arrive({})
    copy.write_text("rot")
    swan.run()
    assert (swan.one(WAVES), copy.read_text()) == ((8, 9.5, "exceeded"), table(ROWS))


def test_a_damaged_copy_of_a_voyages_file_is_not_taken_for_the_file(swan):
    sha256 = swan.one("SELECT sha256 FROM files WHERE source_file = 'voyages/v1.toml'")
    (swan.root / ".hindsea/archive" / sha256[:2] / sha256).write_text(PLAN.replace("Swan", "Teal"))
    swan.write("hindsea.toml", "[design]\nrisk = 0.04\n")
    swan.run()
    assert swan.rows("SELECT vessel FROM voyages") == [("Swan",)]


@pytest.mark.parametrize("witness", ["writer.duckdb", "warehouse.duckdb", "journal.length"])
def test_a_journal_that_is_cut_short_is_refused_with_what_would_be_lost(swan, witness):
    journal = swan.root / ".hindsea/journal.jsonl"
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(cut := b"".join(lines[: next(n for n, line in enumerate(lines) if b"swan.csv" in line)]))
    for path in (swan.root / ".hindsea/writer.duckdb", swan.root / "warehouse.duckdb", journal.with_suffix(".length")):
        if path.name != witness:
            path.unlink()
    lost = "its last" if witness == "journal.length" else "files inbox/swan.csv; the frozen predictions of v1"
    with pytest.raises(WorkspaceError, match=f"cut short.*{lost}"):
        swan.rebuild()
    with pytest.raises(WorkspaceError, match="cut short"):
        swan.run()
    assert journal.read_bytes() == cut


def test_a_renamed_voyage_is_the_same_voyage(swan):
    alerts = swan.one("SELECT count(*) FROM alerts")
    (swan.root / "voyages/v1.toml").unlink()
    swan.write("voyages/march.toml", PLAN.replace("hs_m = 8", "hs_m = 10"))
    # The next voyage takes the name, and none of the history.
    swan.write("voyages/v1.toml", PLAN.replace("2024-03-01", "2031-03-01").replace("hs_m = 8", "hs_m = 11"))
    summary = swan.run()
    assert swan.one(f"{WAVES} AND voyage = 'march'") == (8, 9.5, "exceeded")
    assert swan.rows("SELECT voyage, revision, hs_m, state FROM revisions ORDER BY ALL") == [
        ("march", 1, 8, "frozen"),
        ("march", 2, 10, None),
        ("v1", 1, 11, "open"),
    ]
    assert (summary.new_exceedances, summary.new_area_exceedances, summary.losses) == (0, 0, [])
    assert any("march: It was called v1" in text for text in summary.warnings)
    assert any("does not count, because revision 1 is frozen" in text for text in summary.warnings)
    assert swan.one("SELECT count(*) FROM alerts") == alerts
    assert swan.rows(f"FROM verdict_changes WHERE run = {summary.run}") == []
    assert_rebuilds_alike(swan)


def test_a_copy_of_a_voyages_file_takes_no_reports_and_the_next_voyage_in_that_file_no_frozen_prediction(swan):
    swan.write("voyages/v1 rev B.toml", PLAN.replace("hs_m = 8", "hs_m = 10"))
    assert swan.run().losses == []
    assert swan.one(f"{WAVES} AND voyage = 'v1'") == (8, 9.5, "exceeded")

    (swan.root / "voyages/v1 rev B.toml").unlink()
    swan.write("voyages/v1.toml", PLAN.replace("03-01", "04-01").replace("hs_m = 8", "hs_m = 10"))
    swan.write("inbox/april.csv", table(ROWS).replace("2024-03", "2024-04"))
    assert any("frozen prediction, revision 1, no longer counts" in text for text in swan.run().losses)
    swan.write("voyages/march.toml", PLAN)
    swan.run()
    assert swan.rows(f"{WAVES} ORDER BY 1") == [(8, 9.5, "exceeded"), (10, 9.5, "within")]
    assert swan.one("SELECT retrospective FROM revisions WHERE voyage = 'march'") is False


def test_old_files_that_are_packed_or_put_away_and_instruments_files_that_roll_change_nothing(yard):
    def mru(start_s, end_s):
        seconds = np.arange(start_s, end_s)
        roll = np.where((seconds > 1900) & (seconds < 2100), 25, 3) * np.sin(seconds * np.pi / 8)
        times = pd.Timestamp("2024-03-01") + pd.to_timedelta(seconds, unit="s")
        return pd.DataFrame({"time": times.strftime("%Y-%m-%dT%H:%M:%SZ"), "roll_deg": roll.round(2)}).to_csv(
            index=False
        )

    def log(ship, rows=ROWS[:3]):
        return table(rows).replace("Swan", ship)

    unnamed = table([row.removeprefix("Swan,") for row in ROWS[:3]], HEADER.removeprefix("vessel,"))
    yard.arrive(
        {"inbox/zipped.csv": log("Zipped"), "inbox/log.csv": log("Filed"), "inbox/Rolling/mru.csv": mru(0, 5000)}
        | {"inbox/x/march.csv": unnamed, "inbox/x/map.toml": 'files = "march.csv"\nvessel = "Mapped"'}
    )
    move(yard, "inbox/log.csv", "inbox/old/march.csv")
    (yard.root / "inbox/x/march.csv").unlink()
    yard.write("inbox/zipped.csv", log("Zipped").replace(",2.8,", ",3.8,"))
    yard.run()
    yard.arrive({"inbox/log.csv": log("Wrong", ROWS[5:7])})
    yard.write("overrides.toml", '[[withdraw]]\nfile = "log.csv"\nreason = "Not ours"')
    yard.write("inbox/x/map.toml", 'files = "april.csv"\nvessel = "Mapped"')
    yard.write("inbox/Rolling/mru.csv", mru(2300, 7000))
    (yard.root / "inbox/backup.csv.gz").write_bytes(gzip.compress(log("Zipped").encode()))
    assert yard.run().losses == []
    worst = "SELECT vessel, max(coalesce(sea_height_m, round(roll_max_deg))) FROM observations GROUP BY 1"
    assert dict(yard.rows(worst)) == {"Zipped": 3.8, "Filed": 2.9, "Mapped": 2.9, "Rolling": 25}


def test_a_deleted_voyage_is_told_everywhere_and_comes_back_as_a_row_of_a_table(swan, hindsea):
    swan.arrive({})  # the folders of a copied workspace are new to it
    (swan.root / "voyages/v1.toml").unlink()
    ran = hindsea("run", "-w", swan.root, "--direct", "--no-reports")
    gone = "v1: its frozen prediction, revision 1, no longer counts, because voyages/v1.toml no longer declares"
    assert f"Gone: {gone}" in ran.err
    assert any(gone in text for text in hindsea("status", "-w", swan.root, "--format", "json").json()["losses"])
    assert gone in swan.one("SELECT body FROM alerts WHERE kind = 'lost'")

    swan.write("voyages.csv", "id,vessel,departure,hs_m\nmarch,Swan,2024-03-02,10\n")
    assert swan.run().losses == []
    assert swan.one(f"{WAVES} AND voyage = 'march'") == (8, 9.5, "exceeded")


def test_a_correction_outlives_a_move_a_longer_version_and_a_copy_under_another_name(swan, hindsea):
    swan.write("inbox/correction.csv", CORRECTION)
    [loss] = [text for text in swan.run().losses if "an exceedance went" in text]
    assert "inbox/correction.csv (version 1) line 2 has since come for that time" in loss
    corrected = swan.one(WAVES)
    assert corrected[1] < 8

    move(swan, "inbox/swan.csv", "inbox/2024/swan.csv")
    assert swan.run().logs == {}
    assert (swan.one(COUNT), swan.one(WAVES)) == (45, corrected)
    assert swan.one("SELECT count(*) FROM observations WHERE source_file = 'inbox/2024/swan.csv'") == 44
    assert swan.rows("SELECT source_file, status FROM files WHERE source_file LIKE '%swan.csv' ORDER BY 1") == [
        ("inbox/2024/swan.csv", "current"),
        ("inbox/swan.csv", "moved"),
    ]

    swan.write("inbox/swan.csv", table([*ROWS, ONE_MORE]))
    swan.write("inbox/to-date.csv", table(reversed(ROWS)))
    summary = swan.run()
    assert (swan.one(COUNT), swan.one(WAVES), summary.losses) == (46, corrected, [])
    told = summary.warnings, hindsea("status", "-w", swan.root, "--format", "json").json()["warnings"]
    repeated = "to-date.csv: 1 of its reports, from line 16, repeat values that inbox/correction.csv had corrected"
    assert all(any(repeated in text for text in texts) for texts in told)
    assert_rebuilds_alike(swan)


def test_a_move_revives_no_withdrawn_log_and_changes_no_ship_or_unit(yard):
    def unnamed(rows):
        return table([row.removeprefix("Swan,") for row in rows], HEADER.removeprefix("vessel,"))

    yard.write("voyages/v1.toml", PLAN)
    yard.write("inbox/wrong.csv", table(ROWS[:3]).replace("Swan", "Wrong"))
    yard.write("inbox/Teal/log.csv", unnamed(ROWS[:4]))
    yard.write("inbox/Tern/misfiled.csv", unnamed(ROWS[:5]))
    yard.write("inbox/nameless.csv", unnamed(ROWS[:6]))
    for folder, count in (("a", 7), ("b", 8)):
        yard.write(f"inbox/{folder}/x.csv", unnamed(ROWS[:count]))
        yard.write(f"inbox/{folder}/map.toml", f'files = ["x.csv"]\nvessel = "Ship {folder}"')
    yard.write("overrides.toml", '[[withdraw]]\nfile = "wrong.csv"\nreason = "Not ours"')
    for name in ("Fulmar", "Auk"):
        yard.write(f"inbox/{name}.csv", unnamed(ROWS[:10]))
    assert list(yard.run().refused) == ["inbox/Auk.csv", "inbox/Fulmar.csv", "inbox/nameless.csv"]

    yard.write("inbox/Auk/log.csv", unnamed(ROWS[:10]))
    move(yard, "inbox/wrong.csv", "inbox/Swan/wrong.csv")
    move(yard, "inbox/Teal/log.csv", "inbox/done/log.csv")
    shutil.copy(yard.root / "inbox/done/log.csv", yard.root / "inbox/spare.csv")
    move(yard, "inbox/Tern/misfiled.csv", "inbox/Swan/misfiled.csv")
    move(yard, "inbox/nameless.csv", "inbox/Petrel/nameless.csv")
    move(yard, "inbox/a/x.csv", "inbox/done/a.csv")
    for folder in "ab":
        shutil.rmtree(yard.root / "inbox" / folder)
    summary = yard.run()
    ships = "SELECT vessel, count(*) FROM observations GROUP BY 1"
    assert dict(yard.rows(ships)) == {"Teal": 4, "Swan": 5, "Petrel": 6, "Auk": 10, "Ship a": 7, "Ship b": 8}
    assert [text.split(" (")[0] for text in summary.losses] == ["inbox/Swan/misfiled.csv: 5 reports of Tern"]
    assert any("inbox/Swan/wrong.csv: It holds the same bytes as a log that" in text for text in summary.warnings)

    yard.write("inbox/done/log.csv", unnamed(ROWS[:9]))
    assert (yard.run().refused, dict(yard.rows(ships))["Teal"]) == ({}, 9)


def test_a_new_version_replaces_its_span_and_what_comes_under_a_corrected_time_or_name(yard):
    """Each ship is one case: what her file held each night, and the reports that must be left, by day and hour."""
    first, second, third, fourth = ROWS[:4]
    moored = [f"Swan,2024-03-0{day}T12:00Z,-35,40.00,0.5,5" for day in (1, 2, 3)]
    day_2 = "Swan,2024-03-02T03:00Z,-35,44.80,3.0,25"
    cases = {
        "Trimmed": ([ROWS[:4], [first, fourth]], "01 03, 01 21"),
        "Rolling": ([ROWS[:2], ROWS[1:3], ROWS[2:4]], "01 03, 01 09, 01 15, 01 21"),
        "Wrong year": ([[first], [second.replace("2024", "2025")], [second]], "01 03, 01 09"),
        "Early start": ([[first.replace("03-01", "02-29"), second, third], ROWS[:3]], "01 03, 01 09, 01 15"),
        "Local time": ([[first.replace("T03", "T05"), second.replace("T09", "T11")], ROWS[:2]], "01 03, 01 09"),
        "Moored": ([[row] for row in moored], "01 12, 02 12, 03 12"),
        "Same date": ([[first], [day_2.replace("03-02", "03-01")], [day_2]], "01 03, 02 03"),
        "Slip": ([[first], [second], [third.replace("03-01", "02-11"), fourth], [third, fourth]], "01 03, 01 09, 01 15, 01 21"),
        "Restored": ([ROWS[:3], [first, third], ROWS[:3]], "01 03, 01 09, 01 15"),
    }  # fmt: skip
    nights = [
        {f"inbox/{ship}.csv": table(sent[night]).replace("Swan", ship) for ship, (sent, _) in cases.items() if night < len(sent)}
        for night in range(4)
    ]  # fmt: skip
    nights[0] |= {"inbox/named.csv": table(ROWS[:2]).replace("Swan", "Sawn"), "inbox/noon.csv": table([first])}
    nights[1] |= {"inbox/named.csv": table(ROWS[:2]).replace("Swan", "Named")}
    nights[1] |= {"inbox/noon.csv": table(["Teal,2024-03-01T03:00Z,10,10.00,1.0,10"])}
    for night in nights:
        for name, text in night.items():
            yard.write(name, text)
        summary = yard.run()
        if night is nights[1]:
            [trimmed] = [text for text in summary.losses if "Trimmed" in text]
    left = "SELECT vessel, string_agg(strftime(time_utc, '%d %H'), ', ' ORDER BY time_utc) FROM observations GROUP BY 1"
    others = {"Named": "01 03, 01 09", "Swan": "01 03", "Teal": "01 03"}
    assert dict(yard.rows(left)) == {ship: times for ship, (_, times) in cases.items()} | others
    assert_rebuilds_alike(yard)

    assert "2 reports of Trimmed (2024-03-01 09:00 UTC to 2024-03-01 15:00 UTC) went" in trimmed
    keys = trimmed.partition("[[withdraw]] with ")[2].removesuffix(" and a reason.").replace(", ", "\n")
    yard.write("overrides.toml", f'[[withdraw]]\n{keys}\nreason = "Rows were deleted by mistake"')
    yard.run()
    assert dict(yard.rows(left))["Trimmed"] == "01 03, 01 09, 01 15, 01 21"


def test_a_file_that_is_overwritten_each_month_keeps_the_month_that_its_mapping_gave(yard):
    report = "BBXX XXXX1 {0}124 993{0} 30175 41/96 /2330=\n"
    yard.arrive(
        *(
            {"inbox/obs.txt": report.format(day), "inbox/obs.toml": f'files = ["obs.txt"]\nmonth = "2024-{month}"'}
            for month, day in (("03", "14"), ("04", "15"))
        )
    )
    yard.run()
    assert yard.rows("SELECT strftime(time_utc, '%m-%d') FROM observations ORDER BY 1") == [("03-14",), ("04-15",)]


def test_a_log_that_grows_daily_is_archived_in_about_its_own_size(yard):
    def logs(count):
        newest_first = table(ROWS[:count][::-1]).replace("Swan", "Teal")
        return {"inbox/swan.csv": table(ROWS[:count]), "inbox/teal.csv": newest_first}

    yard.arrive(*map(logs, range(25, 46)))
    yard.rebuild()
    assert yard.one(COUNT) == 90
    archived = {path.stem: path.stat().st_size for path in (yard.root / ".hindsea/archive").glob("*/*")}
    for name, text in logs(45).items():
        versions = yard.rows(f"SELECT sha256 FROM files WHERE source_file = '{name}'")
        assert len(versions) == 21
        assert sum(archived[sha256] for (sha256,) in versions) <= 2 * len(text)

    for difference in (yard.root / ".hindsea/archive").glob("*/*.diff"):
        difference.write_bytes(difference.read_bytes()[:-2])
    with pytest.raises(WorkspaceError, match="fails its hash"):
        yard.rebuild()


def test_every_entry_of_the_journal_gives_its_format(swan):
    lines = (swan.root / ".hindsea/journal.jsonl").read_text().splitlines()
    assert {json.loads(line)["format"] for line in lines} == {2}
