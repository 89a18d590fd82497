"""Whatever is done to an inbox, and wherever a run is killed, no report goes unnamed and a rebuild agrees.

HINDSEA_HOUSEKEEPING=20 tries that many histories, in place of one.
"""

import os
import shutil
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from hindsea.warehouse.journal import Journal
from hindsea.warehouse.store import Store

SHIPS = ("Swan", "Teal", "Tern", "Skua", "Gull", "Shag")
CHORES = ("send", "send_days", "resend", "shorten", "trim", "rename", "move", "copy", "delete", "correct", "edit")
START = datetime(2024, 3, 1, 3)


class Killed(BaseException):
    """No handler of errors sees it, so the run leaves what a killed one does."""


class Ship:
    """Her files, and what they have told: the height of each report, by its number."""

    def __init__(self, yard, name):
        self.yard, self.name, self.numbers = yard, name, count(1)
        self.files, self.heights, self.sent, self.trimmed, self.corrected = {}, {}, 0, set(), set()
        self.send(None, None)

    def write(self, path, rows):
        self.files[path] = rows
        lines = (
            f"{self.name},{START + timedelta(hours=6 * row):%Y-%m-%dT%H:%MZ},-35,{40 + 1.2 * row:.2f},{height},20\n"
            for row, height in sorted(rows.items())
        )
        self.yard.write(path, "vessel,time,lat,lon,sea_height_m,wind_speed_kn\n" + "".join(lines))

    def new_rows(self, how_many):
        rows = {row: 2 + row % 7 / 10 for row in range(self.sent, self.sent + how_many)}
        self.sent += how_many
        self.heights |= rows
        return rows

    def new_path(self, name=None):
        number = next(self.numbers)
        return f"inbox/{number:03}/{name}" if name else f"inbox/{self.name}-{number:03}.csv"

    def send(self, path, random):
        self.write(self.new_path(), self.new_rows(5))

    def send_days(self, path, random):
        self.write(f"inbox/{self.name}-noon.csv", self.new_rows(1))

    def resend(self, path, random):
        rows = self.files[path]
        self.write(path, rows | self.new_rows(2 if max(rows, default=-1) == self.sent - 1 else 0))

    def shorten(self, path, random):
        rows = sorted(self.files[path].items())
        self.write(path, dict(rows[random.randrange(2) : random.randrange(len(rows) + 1)]))

    def trim(self, path, random):
        """The one chore that may lose a report: a row is deleted from the middle."""
        if inner := sorted(self.files[path])[1:-1]:
            self.trimmed.add(row := random.choice(inner))
            self.write(path, {each: height for each, height in self.files[path].items() if each != row})

    def copy(self, path, random, name=None):
        self.write(self.new_path(name), self.files[path])

    def rename(self, path, random):
        self.copy(path, random)
        self.delete(path, random)

    def move(self, path, random):
        self.copy(path, random, Path(path).name)
        self.delete(path, random)

    def delete(self, path, random):
        del self.files[path]
        (self.yard.root / path).unlink()

    def correct(self, path, random):
        self.write(self.new_path(), self.correction(random.randrange(self.sent)))

    def edit(self, path, random):
        if rows := self.files[path]:
            row = random.choice(sorted(rows))
            self.write(path, rows | self.correction(row))
            # A stale copy that is changed later brings its own values as news.
            self.corrected.add(row)

    def correction(self, row):
        self.heights[row] = 3 + next(self.numbers) / 100
        return {row: self.heights[row]}


class Housekeeping(RuleBasedStateMachine):
    def __init__(self, yard):
        super().__init__()
        self.yard, self.voyage = yard, yard.root / "voyages/v.toml"
        plan = (Path(__file__).parents[2] / "cases/history/v1.toml").read_text()
        yard.write("voyages/v.toml", plan.replace("hs_m = 8", "hs_m = 2.3"))
        self.ships = [Ship(yard, name) for name in SHIPS]
        self.last_run = yard.run().run
        self.reports = self.observed()

    def observed(self):
        rows = self.yard.rows("SELECT vessel, time_utc, sea_height_m FROM observations")
        reports = {(vessel, (time - START) // timedelta(hours=6)): height for vessel, time, height in rows}
        assert len(reports) == len(rows)
        return reports

    @rule(random=st.randoms(use_true_random=True))
    def a_night(self, random):
        """One chore for each ship, so that a night tries several."""
        random.seed(random.random() + self.last_run)  # the first history has the same seed for every night
        for ship in self.ships:
            chore = random.choice(CHORES) if ship.files else "send"
            getattr(ship, chore)(random.choice(sorted(ship.files) or [None]), random)
        if random.random() < 0.3:
            self.voyage = self.voyage.replace(self.voyage.with_stem(f"v{self.last_run}"))
        if random.random() < 0.5:
            self.run_until_killed(
                *random.choice(
                    [(Journal, "append", random.randrange(1, 6)), (Store, "insert", random.randrange(1, 50))]
                )
            )
        summary = self.yard.run()
        self.check(summary)
        self.last_run = summary.run

    def run_until_killed(self, owner, name, calls):
        original, made = getattr(owner, name), count(1)

        def then_die(*arguments):
            original(*arguments)
            if next(made) == calls:
                raise Killed

        with pytest.MonkeyPatch.context() as patched, suppress(Killed):
            patched.setattr(owner, name, then_die)
            self.yard.run()

    def check(self, summary):
        before, self.reports = self.reports, self.observed()
        told = self.yard.rows(f"SELECT message, lost FROM losses WHERE kind = 'reports' AND run > {self.last_run}")
        for ship in self.ships:
            gone = [row for name, row in before.keys() - self.reports.keys() if name == ship.name]
            assert len(gone) == sum(lost for message, lost in told if f" of {ship.name} (" in message)
            assert all(
                any(f"{START + timedelta(hours=6 * row):%Y-%m-%d %H:%M}" in text for text, _ in told) for row in gone
            )
            for row, height in ship.heights.items():
                if row not in ship.trimmed:
                    assert (ship.name, row) in self.reports
                    assert row in ship.corrected or self.reports[ship.name, row] == height
        assert self.yard.rows("SELECT voyage, hs_m FROM revisions WHERE state = 'frozen'") == [(self.voyage.stem, 2.3)]
        views = self.yard.views()
        twin = type(self.yard)(shutil.copytree(self.yard.root, self.yard.root.with_suffix(".twin"), symlinks=True))
        assert twin.rebuild().losses == []
        assert twin.views() == views
        shutil.rmtree(twin.root)


def test_no_report_goes_unnamed_and_a_rebuild_gives_the_same_views(tmp_path, yard_at):
    folders = count()
    run_state_machine_as_test(
        seed(int(os.environ.get("HINDSEA_HOUSEKEEPING", 1)))(
            lambda: Housekeeping(yard_at(tmp_path / str(next(folders))))
        ),
        settings=settings(
            max_examples=int(os.environ.get("HINDSEA_HOUSEKEEPING", 1)),
            stateful_step_count=4,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
