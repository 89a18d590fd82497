import errno
import os
import subprocess
import sys
import time
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from hindsea.flows import quiet_night
from hindsea.flows.nightly import alert


def is_quiet(yard, **options):
    said = []
    yard.run(progress=said.append, **options)
    return said[0] == "Nothing has changed since the last run"


def test_a_night_with_nothing_new_is_recorded_and_published_without_the_libraries(yard):
    yard.log()
    yard.run()
    before = yard.views()
    script = "import sys; from hindsea.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    words = ["run", "--direct", "--no-reports", "-w", yard.root]
    shown = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, check=True)
    assert "No new logs." in shown.stdout
    assert not {"pandas", "numpy", "pyarrow", "pydantic", "scipy", "shapely", "prefect"} & set(shown.stderr.split())
    assert yard.views() == before
    runs = yard.rows("FROM runs ORDER BY run")
    assert [(row[0], row[4]) for row in runs] == [(1, "done"), (2, "done")]
    (yard.root / ".hindsea/settled.json").unlink()
    assert not is_quiet(yard)
    assert yard.views() == before
    yard.rebuild()
    assert yard.rows("FROM runs WHERE run < 3 ORDER BY run") == runs
    assert not is_quiet(yard)


def test_a_night_is_quiet_only_while_no_input_differs_and_nothing_waits(yard, monkeypatch):
    log = yard.log(count=3)
    yard.run()
    assert is_quiet(yard)
    place, survey = quiet_night.Workspace(yard.root), quiet_night.Survey.of

    def keep_its_size_and_date():
        status = log.stat()
        log.write_text(log.read_text().replace("15.0", "16.0"))
        os.utime(log, ns=(status.st_atime_ns, status.st_mtime_ns))

    for change in (
        keep_its_size_and_date,
        lambda: yard.write("Voyages/deep/note.txt", "x"),
        lambda: yard.write("overrides.toml", ""),
        lambda: yard.write("forecasts/readme.txt", "x"),
        lambda: log.rename(log.with_name("other.csv")),
        lambda: monkeypatch.setenv("HINDSEA_ALERT_WEBHOOK", "http://127.0.0.1:9"),
    ):
        before = survey(place).inputs
        change()
        assert survey(place).inputs not in (before, "")
    monkeypatch.undo()
    yard.write("inbox/empty.csv", "")
    assert yard.run().refused
    assert not is_quiet(yard)


def test_the_clock_alone_ends_the_quiet_when_a_ship_is_due_to_be_called_silent(yard, monkeypatch):
    start = (datetime.now(UTC) - timedelta(hours=13)).replace(tzinfo=None, second=0, microsecond=0)
    yard.voyage(departure=f"{start.isoformat()}Z")
    yard.log(count=3, start=start, every_h=6)
    yard.run()
    assert is_quiet(yard)
    later_s = time.time() + 100 * 3600
    monkeypatch.setattr(quiet_night, "time", SimpleNamespace(time=lambda: later_s))
    monkeypatch.setattr(alert, "utc_now", lambda: start + timedelta(hours=113))
    assert not is_quiet(yard)
    assert yard.one("SELECT count(*) FROM alerts WHERE kind = 'silent'") == 1


def test_a_quiet_night_that_cannot_publish_has_failed(yard, hindsea, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    yard.log(count=3)
    yard.run()
    with monkeypatch.context() as patched:
        patched.setattr(quiet_night, "publish_with_warnings", fill_the_disk)
        with pytest.raises(OSError, match="No space"):
            yard.run()
    assert "Run 2 failed: No space" in hindsea("status", "-w", yard.root).out
    assert not is_quiet(yard)
    assert yard.rows("SELECT outcome FROM runs ORDER BY run") == [("done",), ("failed",), ("done",)]
