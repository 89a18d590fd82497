"""Files, versions and rows: what replaces what, and what is never lost."""

import os
import shutil

import pytest

from hindsea.models import InputError, WorkspaceError
from hindsea.warehouse.archive import Archive

HIGHEST = "SELECT max(sea_height_m) FROM observations"
COUNT = "SELECT count(*) FROM observations"


def test_a_second_run_with_nothing_new_changes_no_data_and_reads_no_file(yard, monkeypatch):
    yard.voyage()
    log = yard.log(sea_height_m={6: 12})
    yard.run()
    before = yard.views()
    with monkeypatch.context() as patched:
        patched.delattr(Archive, "add")
        summary = yard.run()
    assert (summary.logs, summary.voyages_compared, summary.new_exceedances) == ({}, 0, 0)
    log.write_bytes(log.read_bytes())
    assert yard.run().logs == {}
    assert yard.views() == before
    assert yard.rows("SELECT run, outcome, files_arrived FROM runs ORDER BY run") == [
        (1, "done", 2),
        (2, "done", 0),
        (3, "done", 0),
    ]


def test_a_refused_version_leaves_the_last_good_one_and_stops_no_other_file(yard, hindsea):
    yard.log()
    yard.run()
    yard.write("inbox/log.csv", "this is no log\n")
    yard.log("other.csv", vessel="SHIP2", count=3)
    first = hindsea("run", "-w", yard.root, "--direct", "--no-reports")
    assert first.status == 3
    assert "inbox/log.csv" in first.err
    assert "last good version stays in use" in first.err
    assert yard.one(COUNT) == 44
    assert yard.rows("SELECT source_file, source_line FROM rejects") == [("inbox/log.csv", None)]
    assert hindsea("run", "-w", yard.root, "--direct", "--no-reports").status == 0
    assert hindsea("status", "-w", yard.root).status == 3
    (yard.root / "inbox/log.csv").unlink()
    yard.run()
    assert hindsea("status", "-w", yard.root).status == 0
    assert yard.one(COUNT) == 44


def test_a_fault_in_a_reader_refuses_only_its_file(yard, monkeypatch):
    from hindsea.flows.nightly import log_reading

    read_log = log_reading.read_log
    monkeypatch.setattr(
        log_reading, "read_log", lambda source, hints: 1 / 0 if "bad" in source.name else read_log(source, hints)
    )
    yard.log("bad.csv")
    yard.log("good.csv", count=3)
    assert "fault in Hindsea" in yard.run().refused["inbox/bad.csv"]
    assert yard.one(COUNT) == 3


def test_a_file_that_leaves_the_inbox_keeps_its_rows_until_it_is_withdrawn(yard):
    log = yard.log()
    yard.run()
    log.unlink()
    yard.write("overrides.toml", '[[withdraw]]\nfile = "lug.csv"\nreason = "Another ship"')
    assert 'Did you mean "inbox/log.csv"' in yard.run().warnings[0]
    assert yard.one(COUNT) == 41
    yard.write("overrides.toml", '[[withdraw]]\nfile = "log.csv"\nreason = "Another ship"')
    yard.run()
    assert (yard.one(COUNT), yard.rows("FROM voyages"), yard.rows("FROM comparisons")) == (0, [], [])
    assert yard.one("SELECT status, reason FROM files WHERE source_file = 'inbox/log.csv'") == (
        "withdrawn",
        "Another ship",
    )
    (yard.root / "overrides.toml").unlink()
    yard.run()
    assert yard.one(COUNT) == 41


def test_run_file_never_overwrites_a_different_file_without_replace(yard, yard_at, tmp_path):
    outside = yard_at(tmp_path / "outside")
    yard.run(files=[outside.log()])
    yard.run(files=[outside.log()])
    (yard.root / "inbox/log.csv").unlink()
    with pytest.raises(InputError, match="--replace"):
        yard.run(files=[outside.log("new.csv"), outside.log(count=3)])
    assert list((yard.root / "inbox").iterdir()) == []
    yard.run(files=[outside.log(count=3, sea_height_m=3)], replace=True)
    assert (yard.one(COUNT), yard.one(HIGHEST)) == (41, 3)


def test_run_expands_a_pattern_that_the_shell_has_left(yard, yard_at, tmp_path, hindsea):
    outside = yard_at(tmp_path / "outside")
    for name in ("a.csv", "b.csv", "~$a.csv", "c.txt"):
        outside.log(name, count=3)
    yard.arrive()
    assert hindsea("run", outside.root / "inbox/*.csv", "-w", yard.root, "--direct", "--no-reports").status == 0
    assert sorted(path.name for path in (yard.root / "inbox").iterdir()) == ["a.csv", "b.csv"]
    assert "there is no such file" in hindsea("run", outside.root / "*.log", "-w", yard.root, "--direct").err


def test_a_file_that_changes_while_it_is_read_waits_for_the_next_run(yard, monkeypatch):
    yard.log(count=3)
    add = Archive.add
    with monkeypatch.context() as patched:
        patched.setattr(Archive, "add", lambda archive, stream: (add(archive, stream), yard.log())[0])
        assert "waits for the next run" in yard.run().warnings[0]
    assert yard.one(COUNT) == 0
    yard.run()
    assert yard.one(COUNT) == 41


def test_rebuild_gives_the_same_views_from_the_archive_alone(cape, yard_at):
    yard = yard_at(cape)
    yard.log(sea_height_m={6: 12})
    yard.run()
    yard.log()
    yard.write("inbox/junk.txt", "no log")
    voyage = cape / "voyages/cape-1987.toml"
    voyage.write_text(voyage.read_text() + "\n[design]\nhs_m = 11.2\n")
    yard.run()
    before = yard.views()
    assert before["verdict_changes"]
    for folder in ("inbox", "voyages", "vessels"):
        shutil.rmtree(cape / folder)
    (cape / ".hindsea/writer.duckdb").write_bytes(b"damaged")
    with pytest.raises(WorkspaceError, match="hindsea rebuild"):
        yard.run()
    yard.rebuild()
    assert yard.views() == before


def test_rebuild_changes_nothing_when_the_archive_is_damaged(yard):
    yard.log()
    yard.run()
    next((yard.root / ".hindsea/archive").glob("*/*")).write_text("rot")
    with pytest.raises(WorkspaceError, match=r"inbox/log\.csv is missing or damaged"):
        yard.rebuild()
    yard.run()
    assert yard.one(COUNT) == 41


def test_settings_that_were_never_good_stop_the_run_and_later_bad_ones_leave_the_last_good(yard, hindsea):
    yard.log()
    yard.write("hindsea.toml", "[design]\nrisc = 0.01")
    failed = hindsea("run", "-w", yard.root, "--direct")
    assert (failed.status, hindsea("status", "-w", yard.root).status) == (1, 1)
    assert 'hindsea.toml, design: unknown key "risc". Did you mean "risk"?' in failed.err
    yard.write("hindsea.toml", "[design]\nrisk = 0.01")
    yard.run()
    yard.write("hindsea.toml", "[design]\nrisk = 5")
    assert list(yard.run().refused) == ["hindsea.toml"]
    assert yard.one("SELECT value FROM settings WHERE name = 'design.risk'") == "0.01"


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    """Two nights, with a ship or two for each of the tests below. It has the summary of the first."""
    yard = yard_at(tmp_path_factory.mktemp("fleet"))
    yard.log("grown.csv", vessel="GROWN", sea_height_m={6: 5})
    stamp = yard.log("touched.csv", vessel="TOUCHED").stat()
    yard.log("m.csv", vessel="LATER", sea_height_m=1)
    yard.log("z.csv", vessel="LATER", sea_height_m=2, count=3)
    yard.log("eye.csv", vessel="RADAR", sea_height_m=3)
    yard.log("radar.csv", vessel="RADAR", measured="true", sea_height_m=2.5)
    header, first, *_ = yard.log("twice.csv", vessel="TWICE").read_text().splitlines()
    yard.write("inbox/twice.csv", "\n".join([header, first, first, first.replace(",2.0,", ",3.0,")]))
    yard.log("masked-1.csv", vessel="MASKSTID", count=5)
    yard.log("masked-2.csv", vessel="MASKSTID", count=5, lat={0: 20, 1: 21})
    yard.log("call.csv", vessel="call2")
    yard.log("name.csv", vessel="Big  Lift", count=3, sea_height_m=3)
    yard.log("sold.csv", vessel="CALL1")
    yard.write("vessels/a.toml", 'name = "Old"\naliases = [{name = "CALL1", until = 2020-03-03}]')
    yard.write("vessels/b.toml", 'name = "New"\naliases = [{name = "CALL1", from = 2020-03-04}]')
    yard.write("vessels/c.toml", 'name = "Rival"\naliases = ["CALL1"]')
    yard.first = yard.run()
    assert (of(yard, "call2"), of(yard, "Big Lift")) == ((41, 2), (3, 3))

    yard.log("grown.csv", vessel="GROWN", count=42)
    os.utime(yard.log("touched.csv", vessel="TOUCHED", sea_height_m=3.0), ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    yard.log("a.csv", vessel="LATER", sea_height_m=3, count=1)
    yard.write("vessels/v.toml", 'name = "Big Lift"\naliases = ["CALL2"]')
    assert set(yard.run().logs) == {"inbox/grown.csv", "inbox/touched.csv", "inbox/a.csv"}
    return yard


def of(yard, vessel):
    return yard.one(f"SELECT count(*), max(sea_height_m) FROM observations WHERE vessel = '{vessel}'")


def test_a_new_version_replaces_what_the_old_one_said_of_its_time(fleet):
    assert of(fleet, "GROWN") == (42, 2)
    versions = "SELECT file_version, status FROM files WHERE source_file = 'inbox/grown.csv' ORDER BY 1"
    assert fleet.rows(versions) == [(1, "replaced"), (2, "current")]


def test_a_change_that_keeps_the_size_and_the_time_of_a_file_is_noticed(fleet):
    assert of(fleet, "TOUCHED") == (41, 3)


def test_the_later_arrival_wins_and_within_one_run_the_later_path(fleet):
    heights = "SELECT sea_height_m FROM observations WHERE vessel = 'LATER' ORDER BY time_utc LIMIT 4"
    assert fleet.rows(heights) == [(3,), (2,), (2,), (1,)]
    assert of(fleet, "LATER") == (41, 3)
    assert fleet.one("SELECT count(*) FROM superseded WHERE by_file = 'inbox/a.csv'") == 2


def test_measured_and_visual_reports_never_replace_each_other(fleet):
    assert of(fleet, "RADAR") == (82, 3)
    assert (
        fleet.one("SELECT observed FROM voyage_comparisons WHERE quantity = 'wave_height' AND voyage LIKE 'RADAR%'")
        == 2.5
    )


def test_differing_rows_of_one_file_all_stay_and_repeats_count_once(fleet):
    rows = "SELECT source_line, list_contains(flags, 'conflict') FROM observations WHERE vessel = 'TWICE' ORDER BY 1"
    assert fleet.rows(rows) == [(2, True), (4, True)]


def test_a_shared_call_sign_loses_only_exact_duplicates_and_forms_no_passage(fleet):
    assert (of(fleet, "MASKSTID"), fleet.rows("FROM voyages WHERE vessel = 'MASKSTID'")) == ((7, 2), [])
    assert fleet.one("SELECT count(*) FROM observation_flags WHERE code = 'conflict' AND vessel = 'MASKSTID'") == 0


def test_an_alias_added_later_joins_logs_that_were_loaded_before(fleet):
    assert (of(fleet, "Big Lift"), of(fleet, "call2")) == ((41, 3), (0, None))


def test_a_dated_alias_passes_from_one_vessel_to_another(fleet):
    assert "already names Old" in fleet.first.refused["vessels/c.toml"]
    assert [of(fleet, vessel)[0] for vessel in ("Old", "CALL1", "New")] == [8, 4, 29]
