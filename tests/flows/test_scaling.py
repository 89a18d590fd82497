"""`run --dask`, on a scheduler and two worker processes that the test starts on 127.0.0.1."""

import os
import shutil
import socket
import sqlite3
import ssl
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import psutil
import pytest

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.nightly.steps import nightly_steps
from hindsea.flows.prefect_server.settings import configure_prefect
from hindsea.warehouse.workspace import Workspace

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    """A client of the scheduler, and the workers' processes by name."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    environment |= {"DO_NOT_TRACK": "1", "PREFECT_HOME": str(tmp_path / "workers")}
    address = tmp_path / "scheduler.json"

    def start(program, *words):
        local = (
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            address,
        )
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *local, *words]
        return subprocess.Popen(command, env=environment, cwd=tmp_path, stderr=subprocess.DEVNULL)

    processes = {"scheduler": start("scheduler", "--port", "0")}
    processes |= {name: start("worker", "--no-nanny", "--nthreads", "1", "--name", name) for name in ("one", "two")}
    try:
        with distributed.Client(scheduler_file=str(address), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes, environment
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def test_two_workers_of_which_one_is_killed_give_the_views_of_a_single_process(
    cluster, cape, odd_folder, yard_at, tmp_path
):
    client, processes, environment = cluster
    cape = cape.rename(odd_folder)
    fleet = SimulatedFleet(tmp_path / "fleet", FleetOptions(voyages=3, motions=None, typing_errors=0.02))
    fleet.write_plans()
    fleet.write_logs()
    shutil.copytree(fleet.root, cape, dirs_exist_ok=True)
    (cape / "inbox/junk.txt").write_text("no log")
    alone = yard_at(shutil.copytree(cape, tmp_path / "alone"))
    shutil.copytree(alone.blank, cape / ".hindsea")

    workers = {name: address for address, name in client.run(lambda dask_worker: dask_worker.name).items()}
    command = [sys.executable, "-m", "hindsea.cli", "run", "-w", cape, "--no-reports"]
    command += ["--dask", client.scheduler.address]
    del environment["PREFECT_HOME"]
    environment |= {"PREFECT_SERVER_API_AUTH_STRING": "me:s3cret", "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false"}
    with (
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run,
        ThreadPoolExecutor() as meanwhile,
    ):
        single = meanwhile.submit(alone.run)
        # The worker that survives imports Hindsea while the run starts its server.
        imported = client.submit(exec, "import hindsea.flows.orchestration.flow", {}, workers=["two"])
        deadline = time.monotonic() + 300
        while not client.processing()[workers["one"]]:
            assert run.poll() is None, run.stdout.read()
            assert time.monotonic() < deadline
            time.sleep(0.1)
        processes["one"].kill()
        # The temporary server is closed too, here with a password of the user's own.
        [profile] = (cape / ".hindsea/prefect").glob("temporary-server-*.toml")
        version = f"http://127.0.0.1:{profile.stem.rpartition('-')[2]}/api/admin/version"
        answers = [httpx.get(version, auth=login, trust_env=False, timeout=100) for login in (None, ("me", "s3cret"))]
        shown, _ = run.communicate(timeout=300)
    single.result(), imported.result()
    assert run.returncode == 3, shown
    assert ([answer.status_code for answer in answers], profile.exists()) == ([401, 200], False)
    assert "Traceback" not in shown
    assert list(client.run(lambda dask_worker: dask_worker.state.executed_count > 10).values()) == [True]
    assert yard_at(cape).views() == alone.views()
    assert not (cape / ".hindsea/staging").exists()
    assert not (cape / ".hindsea/prefect/ui").exists()
    # The run started a temporary server, which saw one flow with a task for each step before it was stopped.
    with closing(sqlite3.connect(cape / ".hindsea/prefect/prefect.db")) as server:
        assert server.execute("SELECT state_type FROM flow_run").fetchall() == [("COMPLETED",)]
        tasks = server.execute("SELECT name FROM task_run WHERE state_type = 'COMPLETED'").fetchall()
    names = {name for (name,) in tasks}
    assert names > {f"{step.name}: run 1 of {cape.name}" for step in nightly_steps(reports=False)}
    assert any(name.startswith("read-logs: inbox/") for name in names), names


def test_a_local_cluster_admits_only_its_own_client_and_serves_no_http(odd_folder, clean_environment, monkeypatch):
    (place := Workspace(odd_folder)).private.mkdir(parents=True)
    configure_prefect(place)
    from hindsea.flows.orchestration.scaling import DaskWorkers

    def listening():
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        return {each.laddr for process in family for each in process.net_connections() if each.status == "LISTEN"}

    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    before, keyless = listening(), ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    keyless.check_hostname, keyless.verify_mode = False, ssl.CERT_NONE
    with DaskWorkers("local").runner as runner:
        assert runner.client.submit(abs, -1).result(100) == 1
        [(worker, about)] = runner.client.scheduler_info(-1)["workers"].items()
        held = listening() - before
        assert {f"tls://{host}:{port}" for host, port in held} == {
            runner.client.scheduler.address,
            worker,
            about["nanny"],
        }
        for address in held:
            assert address.ip == "127.0.0.1"
            # Dask greets whoever it admits.
            with (
                keyless.wrap_socket(socket.create_connection(address, 100)) as stranger,
                suppress(ssl.SSLError, ConnectionError),
            ):
                assert stranger.recv(1) == b""


def test_a_bad_address_is_refused_before_anything_starts(tmp_path, hindsea, clean_environment):
    refused = hindsea("run", "-w", tmp_path, "--dask", "127.0.0.1:8786")
    assert (refused.status, "tcp://127.0.0.1:8786" in refused.err) == (1, True)
