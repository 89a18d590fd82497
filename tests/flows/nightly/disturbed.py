"""Leaves copies of a workspace as they are when a run is killed at a chosen point, or when its writes fail.

Usage: python disturbed.py WORKSPACE FOLDER. For each copy in FOLDER it prints a line of JSON: the point, the copy, and
the exit status of its run. A kill leaves the files as they are at that moment, so one run is copied at every point,
and those copies have no exit status. Only one run is really killed.
"""

import json
import os
import resource
import shutil
import signal
import sys
from pathlib import Path

import hindsea.flows.commands.whole_night  # noqa: F401 (imported once, for every fork)
from hindsea.cli import main
from hindsea.flows.nightly.steps import Step
from hindsea.models.climate.builtin import builtin_climate
from hindsea.warehouse import published
from hindsea.warehouse.archive import Archive
from hindsea.warehouse.journal import Journal
from hindsea.warehouse.store import Store

KILLED_AT = "predict: journalled 0"
COPY_FILE = shutil.copyfile


def watch(at_point):
    """Calls a function with the name of each point of a run, as it is passed."""
    step, passed = ["begin"], []

    def point(label):
        passed.append(kind := f"{step[0]}: {label}")
        at_point(f"{kind} {passed.count(kind) - 1}")

    def after(owner, name, label):
        original = getattr(owner, name)
        setattr(owner, name, lambda *arguments: (original(*arguments), point(label))[0])

    def halfway(path, whole_from, label):
        content = path.read_bytes()
        path.write_bytes(content[: (whole_from + len(content)) // 2])
        point(label)
        path.write_bytes(content)

    call, append = Step.__call__, Journal.append
    Step.__call__ = lambda self, context: (step.__setitem__(0, self.name), call(self, context))[1]
    Journal.append = lambda self, entry, offset: (append(self, entry, offset), halfway(self._path, offset, "torn"))[0]
    shutil.copyfile = lambda source, draft: (COPY_FILE(source, draft), halfway(draft, 0, "half copied"))[0]
    after(Journal, "append", "journalled")
    after(Archive, "add", "archived")
    after(Store, "insert", "written")
    after(published, "sync", "synced")


def copy_of(root, target):
    def copy(source, copied):
        shutil.copystat(source, COPY_FILE(source, copied))

    return shutil.copytree(root, target, symlinks=True, copy_function=copy)


def copy_at_every_point(root, folder):
    """Lists each point with its copy in points.json. Points between which no file changes share a copy."""
    copies, points = {}, {}

    def take_copy(name):
        state = frozenset((path, path.lstat().st_size, path.lstat().st_mtime_ns) for path in root.rglob("*"))
        if state not in copies:
            copies[state] = copy_of(root, folder / name.replace(":", ""))
        points[name] = str(copies[state])
        (folder / "points.json").write_text(json.dumps(points))

    watch(take_copy)


def in_fork(root, prepare):
    if (pid := os.fork()) == 0:
        sys.stdout = sys.stderr
        prepare()
        os._exit(main(["run", "-w", str(root), "--direct", "--no-reports"]))
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def chosen(points):
    """After every entry of the journal, in the middle of every step's writes, and all through publishing."""
    writes = {}
    for name in points:
        if "written" in name:
            writes.setdefault(name.split(":")[0], []).append(name)
    torn = [name for name in points if "torn" in name]
    others = [
        name for name in points if name.split(": ")[-1].startswith(("journalled", "half", "synced", "archived 0"))
    ]
    return [*(names[len(names) // 2] for names in writes.values()), *torn[1::4], *others]


if __name__ == "__main__":
    source, folder = map(Path, sys.argv[1:])
    builtin_climate()

    undisturbed = copy_of(source, folder / "undisturbed")
    in_fork(undisturbed, lambda: copy_at_every_point(undisturbed, folder))
    points = json.loads((folder / "points.json").read_text())
    killed = copy_of(source, folder / "killed")
    status = in_fork(killed, lambda: watch(lambda name: name == KILLED_AT and os.kill(os.getpid(), signal.SIGKILL)))
    for name in chosen(points):
        outcome = [str(killed), status] if points[name] == points[KILLED_AT] else [points[name], None]
        print(json.dumps([name, *outcome]), flush=True)
    journal, database = ((source / ".hindsea" / name).stat().st_size for name in ("journal.jsonl", "writer.duckdb"))
    for limit in (100, journal + 500, 30_000, database):
        root = copy_of(source, folder / f"full at {limit}")
        status = in_fork(root, lambda limit=limit: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        print(json.dumps([root.name, str(root), status]), flush=True)
