"""Runs that need no server. Those that do are in test_scaling.py and operations/test_serve.py."""

import json
import os
import shutil
import socket
import subprocess
import sys

from filelock import FileLock

WITHOUT_PREFECT = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}


def hindsea_run(root, **environment):
    command = [sys.executable, "-m", "hindsea.cli", "run", "-w", root]
    return subprocess.run(command, capture_output=True, text=True, env=WITHOUT_PREFECT | environment, timeout=400)


def test_a_direct_run_and_the_status_of_a_served_workspace_import_no_prefect(yard):
    shutil.copytree(yard.blank, yard.root / ".hindsea")
    service = {"cron": "0 2 1 1 *", "timezone": "UTC", "due": ["2020-01-01T02:00:00+00:00"], "profile": None}
    yard.write(".hindsea/serve.json", json.dumps(service))
    script = (
        "import sys; from pathlib import Path; from hindsea import flows; from hindsea.flows.commands.status import status\n"
        "flows.run(sys.argv[1], direct=True); print(status(Path(sys.argv[1])).service.cron, 'prefect' in sys.modules)"
    )
    with FileLock(yard.root / ".hindsea/serve.lock"):
        assert subprocess.check_output([sys.executable, "-c", script, yard.root], text=True) == "0 2 1 1 * False\n"


def test_a_server_of_the_users_own_is_used_and_its_absence_is_explained(yard, hindsea):
    shutil.copytree(yard.blank, yard.root / ".hindsea")
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unanswered.getsockname()[1]}/api"
        failed = hindsea_run(yard.root, PREFECT_API_URL=url, PREFECT_CLIENT_MAX_RETRIES="0")
    assert failed.returncode == 1
    assert f"does not answer at {url}" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert hindsea("status", "-w", yard.root).out.count("Run 1 failed: Prefect's server does not answer") == 1
