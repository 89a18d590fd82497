"""A large night shares its batches with worker processes. Here a batch is made so small that a small night does."""

import json
import shutil
import subprocess
import sys

import loky
import psutil
import pytest

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.nightly import collect, compare, load, pool, predict, track


@pytest.fixture
def fleet(cape, odd_folder, tmp_path, yard_at, monkeypatch):
    """A workspace that has not run, whose steps will have a worker; and the views that it gives in one process."""
    simulated = SimulatedFleet(tmp_path / "fleet", FleetOptions(voyages=4, motions=None, typing_errors=0.02))
    simulated.write_plans()
    simulated.write_logs()
    yard = yard_at(shutil.copytree(simulated.root, cape.rename(odd_folder), dirs_exist_ok=True))
    yard.write("inbox/junk.txt", "no log")
    yard.write("overrides.toml", '[[reject]]\nfile = "made-up-deck-log.csv"\nline = 9\nreason = "A slip"\n')
    alone = yard_at(shutil.copytree(yard.root, tmp_path / "alone"))
    alone.run()
    for step, limit in ((track, "REPORTS"), (predict, "VOYAGES"), (compare, "REPORTS")):
        monkeypatch.setattr(step, f"_BATCH_{limit}", 1)
    for step in (collect, load):
        monkeypatch.setattr(step, "BATCH_BYTES", 1)
    monkeypatch.setattr(loky, "cpu_count", lambda: 2)
    return yard, alone.views()


def workers_of(process):
    alive = (child for child in process.children(recursive=True) if child.status() != psutil.STATUS_ZOMBIE)
    return [child for child in alive if "popen_loky" in " ".join(child.cmdline())]


def test_a_worker_that_is_killed_while_comparing_leaves_the_views_of_a_single_process(fleet, monkeypatch):
    (yard, expected), said, killed, by_the_worker = fleet, [], [], set()
    on_a_worker = pool.ProcessPool._on_a_worker

    def watched(self, batch):
        if compare.__name__ in by_the_worker and not killed:
            killed.extend(workers_of(psutil.Process()))
            killed[0].kill()
        results = on_a_worker(self, batch)
        by_the_worker.add(batch.work.__module__)
        return results

    monkeypatch.setattr(pool.ProcessPool, "_on_a_worker", watched)
    yard.run(progress=said.append)
    assert len(by_the_worker) == 4, by_the_worker
    assert said.count("A worker process has stopped, so this one does its work") == 1
    assert yard.views() == expected
    assert (workers_of(psutil.Process()), (yard.root / ".hindsea/staging").exists()) == ([], False)


SCRIPT = """
import json, sys, loky
from hindsea.flows.nightly.pool import ProcessPool

print("began", file=sys.stderr, flush=True)
loky.cpu_count = lambda: 2
pool = ProcessPool(print)
started = [pool.start_for(batches) for batches in (2, 3)]
print(json.dumps([started, pool._executor.submit(abs, -7).result()]), flush=True)
input()
"""


def test_a_worker_neither_runs_the_users_script_again_nor_outlives_it(tmp_path):
    (script := tmp_path / "unguarded.py").write_text(SCRIPT)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, script], text=True, **pipes) as run:
        assert json.loads(run.stdout.readline()) == [[False, True], 7]
        [worker] = workers_of(psutil.Process(run.pid))
        run.kill()
        # The pipes close only when every process that shares them has ended.
        assert run.communicate(timeout=60)[1].count("began") == 1
    assert not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE
