"""Finding Prefect's server, or starting one. Call `configure_prefect` before importing this.

Prefect's own temporary server cannot be used: it outlives a run that is killed, and is trusted as soon as anything
answers on its port, which may be another user's program that would then get the password.
"""

import os
import secrets
import socket
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import httpx
import tomli_w
from filelock import FileLock
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_AUTH_STRING, PREFECT_API_URL, get_current_settings, temporary_settings

from ...models.core.errors import HindseaError
from ...warehouse.durable import replacing
from ...warehouse.workspace import Workspace
from .schedule import running_service
from .tether import tethered

_HOST = "127.0.0.1"
_FLUSH_S = 30


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    log: Path
    profile: Path
    """A file of Prefect's profiles, which gives its owner the server's address and password."""


@contextmanager
def prefect_api(workspace: Workspace) -> Iterator[None]:
    """In the block, Prefect uses the user's server, or that of the workspace's `serve`, or a temporary one."""
    if get_current_settings().api.url:
        yield
        return
    with ExitStack() as stack:
        service = running_service(workspace)
        served = service and service.profile
        access = client_settings(Path(served or stack.enter_context(own_server(0, temporary=True)).profile))
        with temporary_settings({each: access[each.name] for each in (PREFECT_API_URL, PREFECT_API_AUTH_STRING)}):
            try:
                yield
            finally:
                for worker in (EventsWorker, APILogWorker):
                    worker.drain_all(timeout=_FLUSH_S)


def client_settings(profile: Path) -> dict[str, str]:
    return tomllib.loads(profile.read_text(encoding="utf-8"))["profiles"]["hindsea"]


def shown_api() -> str:
    """The server's address, without a password."""
    with suppress(httpx.InvalidURL):
        return str(httpx.URL(get_current_settings().api.url or "").copy_with(userinfo=b"", query=None))
    return "PREFECT_API_URL"


@contextmanager
def explaining_server_errors() -> Iterator[None]:
    """Raise an error that says what to do, if Prefect's server is what fails in the block."""
    try:
        yield
    except Exception as error:
        first = error
        while isinstance(first, BaseExceptionGroup):
            first = first.exceptions[0]
        cause = first if isinstance(first, httpx.HTTPError) else first.__cause__
        if not isinstance(cause, httpx.HTTPError):
            raise
        status = cause.response.status_code if isinstance(cause, httpx.HTTPStatusError) else None
        if status == httpx.codes.UNAUTHORIZED:
            raise HindseaError(
                f"Prefect's server at {shown_api()} refuses the login. Set PREFECT_API_AUTH_STRING to its password (or "
                "PREFECT_API_KEY, for Prefect Cloud), or unset PREFECT_API_URL to use the workspace's own server."
            ) from error
        how = f" with anything but HTTP status {status}" if status else ""
        raise HindseaError(
            f"Prefect's server does not answer at {shown_api()}{how}. Start or fix it, unset PREFECT_API_URL to let "
            "Hindsea start one, or use `hindsea run --direct`, which needs none."
        ) from error


def _free_port(port: int) -> int:
    """The port, if it is free. 0 asks for any."""
    with socket.socket() as probe:
        if sys.platform != "win32":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # as the server will
        try:
            probe.bind((_HOST, port))
        except OSError as error:
            raise HindseaError(
                f"Port {port} of {_HOST} cannot be used: {error.strerror}. Choose another with --port. If a Prefect "
                f"server of yours is there, set PREFECT_API_URL=http://{_HOST}:{port}/api to use it."
            ) from None
        return probe.getsockname()[1]


@contextmanager
def own_server(port: int, *, temporary: bool) -> Iterator[Server]:
    """A server for the length of the block, which refuses all who lack its password. Port 0 asks for any."""
    settings, port, kind = get_current_settings(), _free_port(port), "temporary-server" if temporary else "server"
    origin, home = f"http://{_HOST}:{port}", settings.home.absolute()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    log, profile = home / f"{kind}.log", home / f"{kind}-{port}.toml"
    # A new one each time, since a browser would give the old one to whoever takes the port next.
    chosen = settings.server.api.auth_string or settings.api.auth_string
    password = chosen.get_secret_value() if chosen else f"hindsea:{secrets.token_urlsafe(32)}"
    command = [sys.executable, "-P", "-m", str(__package__), str(port), kind]
    with ExitStack() as stack:
        stack.callback(profile.unlink, missing_ok=True)
        _write_profile(profile, {PREFECT_API_URL.name: f"{origin}/api", PREFECT_API_AUTH_STRING.name: password})
        # Two servers must not make or migrate one database at once.
        with FileLock(home / "starting.lock"):
            output = stack.enter_context(log.open("wb"))
            environment = _environment(origin, password, temporary)
            process = stack.enter_context(tethered(command, environment, output, umask=0o077))
            _await_listening(port, process, log)
        yield Server(process, log, profile)


def _environment(origin: str, password: str, temporary: bool) -> dict[str, str]:
    home, database = get_current_settings().home, get_current_settings().server.database.connection_url
    defaults = {
        # Prefect would let any page in a browser on this machine use the API, which can run code.
        "PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS": origin,
        "PREFECT_SERVER_UI_API_URL": "/api",
        # Otherwise it writes the UI's files into its own installation.
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui"),
    }
    fixed = {"PREFECT_SERVER_API_AUTH_STRING": password, "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING"}
    # Prefect puts its home into the URL as it is, where a `?` would end the path and a `%` start an escape.
    if database and database.get_secret_value() == f"sqlite+aiosqlite:///{home}/prefect.db":
        fixed["PREFECT_SERVER_DATABASE_CONNECTION_URL"] = f"sqlite+aiosqlite:///{quote(str(home))}/prefect.db"
    if temporary:
        fixed["PREFECT_SERVER_UI_ENABLED"] = "false"  # it would copy the UI's files, though it does not serve them
    return {**defaults, **os.environ, **fixed}


def _write_profile(path: Path, settings: dict[str, str]) -> None:
    with replacing(path, durable=False) as draft:
        draft.touch(mode=0o600)
        if sys.platform != "win32" and draft.stat().st_mode & 0o077:
            raise HindseaError(
                f"The file system of {path.parent} cannot keep the password of Prefect's server from other users. "
                "Set PREFECT_HOME to a folder on a local disk, or use `hindsea run --direct`, which needs no server."
            )
        draft.write_text(tomli_w.dumps({"active": "hindsea", "profiles": {"hindsea": settings}}), encoding="utf-8")


def _await_listening(port: int, process: subprocess.Popen[bytes], log: Path) -> None:
    """Wait for the server's own line in its log: an answer on the port could come from a program that took it."""
    deadline = time.monotonic() + get_current_settings().server.ephemeral.startup_timeout_seconds
    while process.poll() is None and time.monotonic() < deadline:
        if f"Listening on port {port}.".encode() in log.read_bytes():
            return
        time.sleep(0.2)
    raise HindseaError(
        f"Prefect's server did not start; {log} may say why. If its database is damaged, delete {log.parent}: that "
        "loses Prefect's own history and saved blocks, and nothing of Hindsea's. `hindsea run --direct` needs none."
    )
