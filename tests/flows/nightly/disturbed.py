"""Runs copies of a workspace, each in a fork that is killed at a chosen point or whose writes fail.

Usage: python disturbed.py WORKSPACE FOLDER. It prints a line of JSON for each copy that it leaves in FOLDER.
"""

import json
import os
import resource
import shutil
import signal
import sys
from pathlib import Path

import hindsea.flows.commands.run  # noqa: F401 (imported once, for every fork)
from hindsea.cli import main
from hindsea.flows.nightly.steps import Step
from hindsea.models.climate.builtin import builtin_climate
from hindsea.warehouse import published
from hindsea.warehouse.archive import Archive
from hindsea.warehouse.journal import Journal
from hindsea.warehouse.store import Store

POINTS = ["start"]


def watch(kill_at):
    """Names each point of a run as it is passed, and dies at one of them."""
    step = ["begin"]

    def point(name):
        POINTS.append(name := f"{step[0]}: {name} {sum(each.startswith(f'{step[0]}: {name}') for each in POINTS)}")
        if name == kill_at:
            os.kill(os.getpid(), signal.SIGKILL)

    def after(owner, name, label):
        original = getattr(owner, name)
        setattr(owner, name, lambda *arguments: (original(*arguments), point(label))[0])

    def halfway(path, whole_from, label):
        content = path.read_bytes()
        path.write_bytes(content[: (whole_from + len(content)) // 2])
        point(label)
        path.write_bytes(content)

    call, append, copy = Step.__call__, Journal.append, shutil.copyfile
    Step.__call__ = lambda self, night: (step.__setitem__(0, self.name), call(self, night))[1]
    Journal.append = lambda self, entry, offset: (append(self, entry, offset), halfway(self._path, offset, "torn"))[0]
    shutil.copyfile = lambda source, draft: (copy(source, draft), halfway(draft, 0, "half copied"))[0]
    after(Journal, "append", "journalled")
    after(Archive, "add", "archived")
    after(Store, "insert", "written")
    after(published, "sync", "synced")


def in_fork(root, work):
    if (pid := os.fork()) == 0:
        sys.stdout = sys.stderr
        work()
        status = main(["run", "-w", str(root), "--direct", "--no-reports"])
        if len(POINTS) > 1:
            (root / "points.json").write_text(json.dumps(POINTS))
        os._exit(status)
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

    def copy_of(name):
        return shutil.copytree(source, folder / name.replace(":", ""), symlinks=True)

    in_fork(undisturbed := copy_of("undisturbed"), lambda: watch(None))
    for name in chosen(json.loads((undisturbed / "points.json").read_text())):
        status = in_fork(root := copy_of(name), lambda name=name: watch(name))
        print(json.dumps([name, str(root), status]), flush=True)
    private = source / ".hindsea"
    for limit in (
        100,
        (private / "journal.jsonl").stat().st_size + 500,
        30_000,
        (private / "writer.duckdb").stat().st_size,
    ):
        status = in_fork(
            root := copy_of(name := f"full at {limit}"),
            lambda limit=limit: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        )
        print(json.dumps([name, str(root), status]), flush=True)
