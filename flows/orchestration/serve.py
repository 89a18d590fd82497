"""`hindsea serve`: start Prefect's server and the runner, pass on what they say, and stop them together."""

import json
import os
import shlex
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...ingest.files.layout import Layout
from ...models.core.errors import HindseaError, WorkspaceError
from ...warehouse.workspace import Workspace
from ..prefect_server.schedule import RENEW_S, Schedule, announce
from ..prefect_server.settings import configure_prefect
from ..prefect_server.tether import tethered
from ..progress import Progress


class _Stopped(BaseException):
    """A signal asked for the end."""


def serve(workspace: Path, schedule: Schedule, *, port: int, reports: bool, dask: str | None, log: Progress) -> None:
    """Serve until SIGINT, SIGTERM or SIGHUP. Raises if the server or the runner stops by itself."""
    place = Workspace(workspace.resolve())
    if not any(path.exists() for path in (place.journal, *map(Layout(place.root).path, ("inbox", "voyages")))):
        raise WorkspaceError(f"{place.root} is not a workspace. Make one with `hindsea init`, or name another with -w.")
    with _until_signalled(), ExitStack() as stack:
        configure_prefect(place)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Failed to create the Prefect home")  # a new workspace has none yet
            from prefect.settings import get_current_settings

        from ..prefect_server.server import client_settings, own_server

        schedule.check()
        if dask:
            from .scaling import DaskWorkers

            DaskWorkers(dask)  # refuses a bad address
        stack.enter_context(_only_service(place))
        watched, profile, access = {}, None, {}
        if not get_current_settings().api.url:
            log("Starting Prefect's server")
            server = stack.enter_context(own_server(port, temporary=False))
            watched[f"Prefect's server stopped; {server.log} may say why."] = server.process
            profile, access = server.profile, client_settings(server.profile)
            log(f"Prefect's UI: {access['PREFECT_API_URL'].removesuffix('/api')}")
            log(f"Its password is PREFECT_API_AUTH_STRING in {profile}, which only you can read.")
            log(f"For Prefect's commands: PREFECT_PROFILES_PATH={shlex.quote(str(profile))} prefect flow-run ls")
        announce(place, schedule, profile)
        stack.callback(place.service.unlink, missing_ok=True)
        parameters = {"workspace": str(place.root), "reports": reports, "dask": dask}
        words = [schedule.cron, schedule.timezone, json.dumps(parameters)]
        watched["The runner of the schedule stopped."] = stack.enter_context(_runner(words, access, log))
        announced = time.time()
        while not (stopped := [why for why, process in watched.items() if process.poll() is not None]):
            time.sleep(0.5)
            if abs(time.time() - announced) > RENEW_S:
                announced = time.time()
                with suppress(OSError):  # a full disk is for the run to report
                    announce(place, schedule, profile)
        time.sleep(1)  # a service manager signals every process at once, and this one's signal may come last
        raise HindseaError(f"{stopped[0]} Start `hindsea serve` again: it catches up what it has missed.")
    log("Stopped.")


@contextmanager
def _runner(words: list[str], access: dict[str, str], log: Progress) -> Iterator[subprocess.Popen[bytes]]:
    # A safe path keeps a user's file in the current folder from being imported as a module.
    environment = {**os.environ, "PYTHONSAFEPATH": "1", "PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8:replace"}
    command = [sys.executable, "-m", f"{__package__}.runner", *words]
    with tethered(command, environment | access, subprocess.PIPE) as runner:
        threading.Thread(target=_relay, args=(runner.stdout, log), daemon=True).start()
        yield runner


def _relay(lines: Iterable[bytes], log: Progress) -> None:
    with suppress(OSError, ValueError):  # the pipe is closed at the end
        for line in lines:
            log(line.decode(errors="replace").rstrip())


@contextmanager
def _only_service(workspace: Workspace) -> Iterator[None]:
    workspace.private.mkdir(exist_ok=True)
    try:
        held = FileLock(workspace.service_lock).acquire(timeout=1)
    except Timeout:
        raise WorkspaceError(f"Another `hindsea serve` is serving {workspace.root}. Stop that one first.") from None
    with held:
        workspace.service.unlink(missing_ok=True)
        yield


@contextmanager
def _until_signalled() -> Iterator[None]:
    """The first signal leaves the block in good order, and later ones do not disturb that."""
    names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = {number: signal.getsignal(number) for number in (getattr(signal, name) for name in names)}

    def stop(*_: object) -> None:
        for number in before:
            signal.signal(number, signal.SIG_IGN)
        raise _Stopped

    try:
        for number, handler in before.items():
            if handler != signal.SIG_IGN or number != getattr(signal, "SIGHUP", None):  # under nohup
                signal.signal(number, stop)
        with suppress(_Stopped):
            yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
