"""Status, taking turns, retrying, progress and the closing summary."""

import errno
import os
import subprocess
import sys
import threading
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest
from filelock import FileLock

from hindsea.cli import main
from hindsea.flows import progress
from hindsea.flows.nightly import context as night
from hindsea.flows.nightly import steps
from hindsea.flows.nightly.steps import is_transient
from hindsea.flows.prefect_server.schedule import Schedule, announce, running_service
from hindsea.flows.prefect_server.settings import configure_prefect
from hindsea.models import InputError, WorkspaceError
from hindsea.warehouse.workspace import Workspace


@pytest.mark.usefixtures("clean_environment")
def test_status_fails_when_the_last_night_did_not_run_and_a_rebuild_does_not_hide_that(yard, hindsea, monkeypatch):
    def status(*words):
        return hindsea("status", "-w", yard.root, *words)

    then = datetime.now(UTC) - timedelta(hours=50)
    with monkeypatch.context() as patched:
        patched.setattr(night, "utc_now", lambda: then.replace(tzinfo=None))
        yard.run()
    yard.rebuild()
    assert (status().status, "started 50.0 h ago" in status().out) == (1, True)
    assert (status("--max-age-h", 51).status, status("--max-age-h", 0).status) == (0, 2)

    configure_prefect(place := Workspace(yard.root))
    weekly = f"{then.minute} {then.hour} * * {then.isoweekday()}"
    announce(place, Schedule(weekly, "UTC"), None)
    assert status().status == 1, "a killed serve leaves its file, and its schedule then counts for nothing"
    with FileLock(place.service_lock):
        assert status().status == 0
        announce(place, Schedule("0 2 * * *", "UTC"), None)
        assert (status().status, "since one was due" in status().out) == (1, True)

    seen = []
    yard.run(progress=lambda _: seen or seen.append(status("--format", "json").json()["last_run"]["outcome"]))
    assert (seen, status().status) == (["running"], 0)


@pytest.mark.parametrize(
    ("cron", "zone", "moment", "last", "following"),
    [
        ("0 4 * * *", "Europe/Oslo", "2026-03-29T01:00Z", "2026-03-28T03:00Z", "2026-03-29T02:00Z"),
        # 02:30 does not come on that day, and comes twice on the next one.
        ("30 2 * * *", "Europe/Oslo", "2026-03-29T01:10Z", "2026-03-28T01:30Z", "2026-03-29T01:30Z"),
        ("30 2 * * *", "Europe/Oslo", "2026-10-25T01:45Z", "2026-10-25T00:30Z", "2026-10-26T01:30Z"),
        # Odd days or Mondays: Sunday the 1st, and Monday the 2nd. Vixie cron takes Mondays that are odd days.
        ("0 2 */2 * 1", "UTC", "2026-03-01T12:00Z", "2026-03-01T02:00Z", "2026-03-02T02:00Z"),
        ("* * * 1 *", "UTC", "2026-07-01T00:00Z", "2026-01-31T23:59Z", "2027-01-01T00:00Z"),
        ("0 2 29 2 *", "UTC", "2027-01-01T00:00Z", "2024-02-29T02:00Z", "2028-02-29T02:00Z"),
        ("* * * * *", "UTC", "2026-07-01T00:00:30Z", "2026-07-01T00:00Z", "2026-07-01T00:01Z"),
    ],
)
def test_when_a_night_is_due(cron, zone, moment, last, following, tmp_path, clean_environment):
    (place := Workspace(tmp_path)).private.mkdir()
    configure_prefect(place)
    schedule, moment = Schedule(cron, zone), datetime.fromisoformat(moment)
    schedule.check()
    found = [schedule.last_before(moment), *schedule.times_from(moment)]
    assert [f"{time.astimezone(UTC):%Y-%m-%dT%H:%MZ}" for time in found] == [last, following]

    announce(place, schedule, None)
    with FileLock(place.service_lock):
        service = running_service(place)
    for asked in (datetime.now(UTC) + timedelta(hours=hours) for hours in (-2, 2)):
        assert service.last_before(asked).timestamp() == schedule.last_before(asked).timestamp()


def test_a_second_run_refuses_or_waits_its_turn(yard, hindsea):
    held, over = threading.Event(), threading.Event()

    def hold():
        with Workspace(yard.root).locked():
            held.set()
            over.wait(60)

    threading.Thread(target=hold).start()
    held.wait(60)
    words = ["run", "-w", yard.root, "--direct", "--no-reports"]
    refused = hindsea(*words, "--wait-s", 0.6)
    assert (refused.status, "still after 0.6 s" in refused.err) == (1, True)
    threading.Timer(2, over.set).start()
    waited = hindsea(*words, "--wait-s", 60)
    assert (waited.status, waited.err.startswith("Waiting for another")) == (0, True)
    assert yard.one("SELECT count(*) FROM runs") == 1


def test_the_news_of_a_run_that_dies_after_publishing_is_given_once_and_only_if_it_still_holds(yard, hindsea):
    def die(doing):
        if doing == "Drawing reports":
            raise KeyboardInterrupt

    for name, vessel in (("east", "SHIP1"), ("other", "SHIP2")):
        yard.voyage(name, "[design]\nhs_m = 4", vessel=vessel)
        yard.log(f"{name}.csv", vessel=vessel, sea_height_m={6: 4.5}, wind_speed_kn={6: 30})
    with pytest.raises(KeyboardInterrupt):
        yard.run(reports=True, progress=die)
    assert "Run 1 was interrupted" in hindsea("status", "-w", yard.root).out
    yard.log("other.csv", vessel="SHIP2")
    summary = yard.run()
    assert (len(summary.logs), summary.voyages_compared, summary.new_exceedances) == (2, 2, 1)
    assert yard.rows("SELECT outcome FROM runs ORDER BY run") == [("interrupted",), ("done",)]
    assert "never ended" in yard.one("SELECT body FROM alerts WHERE kind = 'failed'")
    summary = yard.run()
    assert (summary.logs, summary.voyages_compared, summary.new_exceedances, summary.warnings) == ({}, 0, 0, [])


@pytest.mark.parametrize("closed", ["by their readers", "from the start"])
def test_closed_outputs_fail_no_night_and_change_no_exit_status(yard, hindsea, monkeypatch, closed):
    yard.run()
    yard.write("inbox/junk.csv", "this is\nno log")
    for command in (["run", "--direct", "--no-reports"], ["status"]):
        with monkeypatch.context() as patched, ExitStack() as stack:
            for name in ("stdout", "stderr"):
                reader, writer = os.pipe()
                os.close(reader)
                pipe = stack.enter_context(os.fdopen(writer, "w", buffering=1))
                patched.setattr(sys, name, pipe if closed == "by their readers" else None)
            assert main([*command, "-w", str(yard.root)]) == 3
    assert yard.one("SELECT outcome FROM runs WHERE run = 2") == "done"

    def lose_connection(*_):
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")

    monkeypatch.setattr(steps, "publish_with_warnings", lose_connection)
    assert hindsea("run", "-w", yard.root, "--direct", "--no-reports").status == 1


def test_only_what_may_pass_by_itself_is_retried():
    passing = [OSError(errno.ESTALE, ""), OSError(errno.EIO, ""), ConnectionResetError(), MemoryError()]
    lasting = [InputError(), WorkspaceError(), OSError(errno.ENOSPC, ""), OSError(errno.EACCES, ""), KeyError()]
    assert [error for error in passing + lasting if is_transient(error)] == passing


def test_a_failure_is_stored_without_the_login_of_an_address():
    assert night.describe(RuntimeError("at http://me:s3cret@127.0.0.1/api")) == "RuntimeError: at http://127.0.0.1/api"


def test_a_log_gets_plain_lines_and_the_summary_counts_flags(yard, hindsea):
    yard.log(count=4, sea_height_m={1: 45})
    done = hindsea("run", "-w", yard.root, "--direct", "--no-reports")
    assert "Reading logs\n" in done.err
    assert not {"\x1b", "\r"} & set(done.err)
    flags = yard.one("SELECT count(*) FROM observation_flags WHERE severity = 'wrong'")
    assert flags > 0
    assert f"Read 1 log: 4 reports, 0 rows rejected, 0 skipped.\nFlags on those reports: {flags} wrong" in done.out


def test_a_long_step_adds_a_line_now_and_then(monkeypatch):
    written, clock = [], [0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    (lines := progress.Lines(written.append))("Reading")
    for clock[0] in range(25):
        lines.advance(clock[0] * 100, 2500)
    assert written == ["Reading", "Reading: 1,000 of 2,500", "Reading: 2,000 of 2,500"]


def test_a_terminal_gets_bars_on_which_names_are_not_markup():
    pty = pytest.importorskip("pty")
    script = (
        "import time; from hindsea.cli.run_text import showing_progress\n"
        "with showing_progress() as progress:\n"
        "    progress('Reading [/bold]'); progress.advance(1500, 3000); time.sleep(1)"
    )
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100", "PYTHONIOENCODING": "utf-8"}
    subprocess.run([sys.executable, "-c", script], stderr=terminal, env=environment, check=True, timeout=60)
    shown = os.read(screen, 100_000).decode(errors="replace")
    os.close(screen), os.close(terminal)
    assert all(text in shown for text in ("Reading [/bold]", "━", "1,500 of 3,000"))
