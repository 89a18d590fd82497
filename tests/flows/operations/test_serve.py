"""`hindsea serve`, with a real Prefect server. That takes long to start, so one test tells the whole story."""

import json
import os
import shlex
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import time
import tomllib
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import httpx
import psutil
import pytest
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

HINDSEA = [sys.executable, "-m", "hindsea.cli"]
DISPUTED = "0 2 */2 * 1"
"""Parsers differ on whether a day must suit both of its fields."""
SCHEDULER_POLL = "PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS"
# Prefect plans no run that is over 100 days ahead.
YEARLY = ["--cron", f"30 3 1 {(datetime.now(UTC) + timedelta(days=70)).month} *", "--timezone", "Europe/Oslo"]

# Every Python process of the service notes each host that it looks up or connects to.
WITNESS = """
import os, sys

def note(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo"):
        host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0]
        with open(os.path.join(os.path.dirname(__file__), "hosts"), "a") as hosts:
            print(host.decode() if isinstance(host, bytes) else host, file=hosts)

sys.addaudithook(note)
"""

# `run` beside `serve`, with a share that falters once, then with bad settings, and a saved block for its alerts.
BESIDE = """
import errno, os, sys
from hindsea import flows
from hindsea.flows.prefect_server.settings import configure_prefect
from hindsea.warehouse.published import shutil
from hindsea.warehouse.workspace import Workspace
from pathlib import Path

root, other, profile, receiver = sys.argv[1:]
configure_prefect(Workspace(Path(root)))
from hindsea.flows.orchestration import flow

flow.RETRY_DELAYS_S, copy, said = (0.01, 0.01), shutil.copyfile, []

def falter(source, target):
    if "published" not in Path(target).parts:
        return copy(source, target)
    shutil.copyfile = copy
    raise OSError(errno.ESTALE, "Stale file handle")

shutil.copyfile = falter
Path(root, "inbox/late.csv").write_text("this too is\\nno log")
summary = flows.run(root, reports=False, progress=said.append)
assert list(summary.refused) == ["inbox/late.csv"], summary
assert (said.count("Publishing the warehouse"), said.count("Reading logs")) == (2, 1), said
assert "Trying again in 0.01 s, after: Stale file handle." in said, said

from prefect.blocks.notifications import CustomWebhookNotificationBlock
from prefect.settings import temporary_settings
from prefect.settings.profiles import _read_profiles_from

with temporary_settings(_read_profiles_from(Path(profile)).active_profile.settings):
    data = {"subject": "{{subject}}", "body": "{{body}}"}
    CustomWebhookNotificationBlock(name="ops", url=receiver, json_data=data).save("ops")
    os.environ["HINDSEA_ALERT_BLOCKS"] = "custom-webhook/ops custom-webhook/absent"
    said.clear()
    try:
        flows.run(other, reports=False, progress=said.append)
    except Exception as error:
        assert "risc" in str(error), error
    assert len(set(said)) == len(said) > 1, said
"""


def until(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.2)
    return found


class Service:
    def __init__(self, stack, root, *words, **environment):
        self.log = root.with_name(f"{root.name}.log")
        self.process = subprocess.Popen(
            [*HINDSEA, "serve", "-w", root, "--no-reports", *words],
            stderr=stack.enter_context(self.log.open("w")),
            env=os.environ | {"PREFECT_RUNNER_POLL_FREQUENCY": "1", SCHEDULER_POLL: "1", **environment},
        )
        stack.callback(self.process.wait)
        stack.callback(self.process.kill)

    def says(self, text):
        """The rest of the first line that holds the text, once there is one."""
        until(lambda: text in self.log.read_text() or self.process.poll() is not None)
        said = self.log.read_text()
        assert text in said, said
        return said.partition(text)[2].partition("\n")[0]

    def family(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stop(self, number):
        """The exit status, once every process that it started has gone."""
        family = self.family()
        assert len(family) >= 2
        self.process.send_signal(number)
        status = self.process.wait(100)
        until(lambda: not any(map(lives, family)), 100 if number == signal.SIGKILL else 2)
        assert "Traceback" not in self.log.read_text()
        return status


def lives(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
def test_a_real_server_sees_a_scheduled_run_complete(odd_folder, yard, yard_at, tmp_path, hook, hindsea):
    (witness := tmp_path / "witness").mkdir()
    (witness / "sitecustomize.py").write_text(WITNESS)
    (served := yard_at(odd_folder)).root.mkdir()
    served.run()
    served.log(count=16)
    root = served.root
    (home := root / ".hindsea/prefect").mkdir()
    home.chmod(0o755)
    (root / "inbox/```<b>[x](y).csv").write_text("this is\nno log")
    with ExitStack() as stack:
        service = Service(stack, root, "--cron", DISPUTED, "--port", "0", PYTHONPATH=str(witness))
        ui = service.says("Prefect's UI: ")
        profile = Path(shlex.split(service.says("PREFECT_PROFILES_PATH="))[0])
        access = tomllib.loads(profile.read_text())["profiles"]["hindsea"]
        login = tuple(access["PREFECT_API_AUTH_STRING"].split(":"))
        api = stack.enter_context(httpx.Client(base_url=f"{ui}/api", auth=login, trust_env=False, timeout=100))

        def listed(what, **query):
            return api.post(f"/{what}/filter", json=query).raise_for_status().json()

        strangers_are_refused(ui, access["PREFECT_API_AUTH_STRING"])
        assert "<html" in api.get(ui, headers={"Accept": "text/html"}, auth=None, follow_redirects=True).text
        assert api.get(f"{ui}/ui-settings", auth=None).json()["auth"] == "BASIC", "the UI asks for the password"
        assert "access-control-allow-origin" not in api.get("/health", headers={"Origin": "http://127.0.0.1:1"}).headers
        assert [path.stat().st_mode & 0o077 for path in (home, profile, home / "prefect.db")] == [0, 0, 0]

        # What the scheduler plans is what `status` expects. Its first run is then brought forward to now.
        planned = until(lambda: len(runs := listed("flow_runs", sort="EXPECTED_START_TIME_ASC")) >= 3 and runs)
        times = [datetime.fromisoformat(run["expected_start_time"]) for run in planned]
        due = [datetime.fromisoformat(text) for text in json.loads((root / ".hindsea/serve.json").read_text())["due"]]
        assert times == due[due.index(times[0]) :][: len(times)]
        now = {"type": "SCHEDULED", "state_details": {"scheduled_time": datetime.now(UTC).isoformat()}}
        api.post(f"/flow_runs/{planned[0]['id']}/set_state", json={"state": now, "force": True}).raise_for_status()
        [run] = until(lambda: listed("flow_runs", flow_runs={"state": {"type": {"any_": ["COMPLETED"]}}}))
        assert run["auto_scheduled"]
        api.post(f"/deployments/{run['deployment_id']}/pause_deployment").raise_for_status()
        assert served.one("SELECT count(*) FROM observations") == 16
        assert "Read 1 log: 16 reports" in service.log.read_text()
        assert "catching up" not in service.log.read_text(), "a night that has run is not run again"

        [summary] = [each["data"] for each in listed("artifacts") if each["description"] == "Run 2: done"]
        before, inside, after = summary.split("````")
        assert (before, after) == ("# Run 2: done\n\n", "\n")
        assert "Read 1 log: 16 reports" in inside
        assert "inbox/```<b>[x](y).csv" in inside
        assert [message["kind"] for message in hook.received].count("refused") == 1
        recorded = repr([listed(what) for what in ("logs", "artifacts", "flow_runs", "deployments")])
        assert "s3cret" not in recorded
        assert run["parameters"] == {"workspace": str(root), "reports": False, "dask": None}

        assert "Another `hindsea serve`" in hindsea("serve", "-w", root).err
        status = hindsea("status", "-w", root, "--format", "json").out
        assert status.count(f'"cron": "{DISPUTED}"') == 1
        until(lambda: not listed("flow_runs", flow_runs={"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}))
        held, commands = holdings([psutil.Process(service.process.pid), *service.family()])
        assert held == [ui.removeprefix("http://")]
        assert login[1] not in repr([recorded, status, commands, hook.received, service.log.read_text()])

        del os.environ["HINDSEA_ALERT_WEBHOOK"]
        beside = run_beside(stack, root, yard_at(tmp_path / "other"), profile, hook)
        catch_up_on_the_users_server(stack, yard, access, home / "prefect.db", listed)
        assert beside.wait(400) == 0, beside.stderr.read()
        assert not (home / "temporary-server.log").exists()
        # The UI shows what each task ran on, and nothing of what is inside a run's context.
        tasks = {task["name"]: task["run_count"] for task in listed("task_runs")}
        wanted = {f"load: run 2 of {root.name}": 1, f"publish: run 3 of {root.name}": 2, "collect: run 1 of other": 1}
        assert tasks.items() >= wanted.items()
        asked_for = {"workspace": str(root), "reports": False, "dask": None, "run": "<LiveRun>"}
        assert asked_for in [each["parameters"] for each in listed("flow_runs")]
        [told] = [message for message in hook.received if message["path"] == "/saved"]
        assert told["subject"] == "Hindsea operations: run failed: run 1"

        service.stop(signal.SIGKILL)
    assert set((witness / "hosts").read_text().split()) == {"127.0.0.1"}
    assert [path for path in root.rglob("*") if path.is_file() and login[1].encode() in path.read_bytes()] == [profile]


def strangers_are_refused(ui, password):
    with httpx.Client(base_url=f"{ui}/api", trust_env=False, timeout=100) as stranger:
        for login in (None, ("hindsea", "guess")):
            for path in ("/flows/", "/deployments/filter", "/events", "/events/filter", "/block_documents/filter"):
                assert stranger.post(path, json={"name": "mine"}, auth=login).status_code == 401, path
            assert stranger.get("/admin/settings", auth=login).status_code == 401

    def admits(path, token):
        with (
            suppress(WebSocketException),
            connect(f"ws{ui[4:]}/api{path}", subprotocols=["prefect"], proxy=None) as link,
        ):
            link.send(json.dumps({"type": "auth", "token": token}))
            return json.loads(link.recv(100))["type"] == "auth_success"
        return False

    for path in ("/events/in", "/events/out", "/logs/out", "/task_runs/subscriptions/scheduled"):
        assert [admits(path, token) for token in (None, "hindsea:guess", password)] == [False, False, True], path
        with pytest.raises(WebSocketException, match="403"), connect(f"ws{ui[4:]}/api{path}", proxy=None):
            pass


def holdings(processes):
    """The addresses on which they listen, and their command lines."""
    held, commands = [], []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            held += ["{}:{}".format(*each.laddr) for each in process.net_connections() if not each.raddr]
            commands.append(process.cmdline())
    return held, commands


def run_beside(stack, root, other, profile, hook):
    other.write("hindsea.toml", "[design]\nrisc = 0.01")
    shutil.copytree(other.blank, other.root / ".hindsea")
    script = [sys.executable, "-c", BESIDE, root, other.root, profile, f"{hook.url}/saved"]
    beside = stack.enter_context(subprocess.Popen(script, stderr=subprocess.PIPE, text=True))
    stack.callback(beside.kill)
    return beside


def catch_up_on_the_users_server(stack, yard, access, database, listed):
    """A night that has run is not run again, and three that were missed are run once."""
    yard.log()
    yard.run()
    service = Service(stack, yard.root, *YEARLY, **access)
    mine = {"name": {"any_": [service.says("Serving hindsea-nightly/").split()[0]]}}
    until(lambda: len(listed("flow_runs", deployments=mine)) >= 1)
    assert service.stop(signal.SIGTERM) == 0
    assert "catching up" not in service.log.read_text()
    assert "UI" not in service.log.read_text()

    [deployment] = listed("deployments", deployments=mine)
    with closing(sqlite3.connect(database, timeout=100)) as server, server:
        late = "UPDATE flow_run SET next_scheduled_start_time = '2020-01-01 00:00:00.000000', state_name = 'Late'"
        assert server.execute(f"{late} WHERE deployment_id = ?", [deployment["id"]]).rowcount
    shutil.rmtree(yard.root)
    shutil.copytree(yard.blank, yard.root / ".hindsea")
    service = Service(stack, yard.root, *YEARLY, **access)
    service.says("Run 1: done")
    due = [run for run in listed("flow_runs", deployments=mine) if (run["next_scheduled_start_time"] or "") < "2021"]
    assert [run["tags"] for run in due] == [["catch-up"]]
    # A signal that reaches the run while it ends can be raised inside a finaliser, which prints it.
    until(lambda: listed("flow_runs", deployments=mine, flow_runs={"state": {"type": {"any_": ["COMPLETED"]}}}))
    assert service.stop(signal.SIGINT) == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--cron", "0 25 * * *"], "bad hour"),
        (["--cron", "R(0-30) 2 * * *"], "bad minute"),
        (["--cron", "nightly"], "five fields"),
        (["--cron", "0 2 30 2 *"], "not a schedule"),
        (["--timezone", "Oslo"], 'Did you mean "Europe/Oslo"?'),
        (["--timezone", "../etc"], "not a time zone"),
    ],
)
def test_a_bad_schedule_is_explained_before_anything_starts(hindsea, cape, words, message, clean_environment):
    failed = hindsea("serve", "-w", cape, *words)
    assert (failed.status, message in failed.err) == (1, True), failed.err
    assert not (cape / ".hindsea").exists()


def test_a_busy_port_is_explained(hindsea, cape, clean_environment):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        failed = hindsea("serve", "-w", cape, "--port", port := taken.getsockname()[1])
    assert (failed.status, f"Port {port} of 127.0.0.1 cannot be used" in failed.err) == (1, True), failed.err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_no_password_is_written_where_others_could_read_it(hindsea, cape, clean_environment, monkeypatch):
    """As on a share that gives every file the same mode."""
    monkeypatch.setattr(Path, "touch", lambda path, mode: (path.write_text(""), path.chmod(0o644)))
    failed = hindsea("serve", "-w", cape, "--port", 0)
    assert (failed.status, "Set PREFECT_HOME to a folder on a local disk" in failed.err) == (1, True), failed.err


def test_a_mistyped_folder_is_not_served(hindsea, tmp_path):
    assert "not a workspace" in hindsea("serve", "-w", tmp_path / "flet").err
    assert list(tmp_path.iterdir()) == []
