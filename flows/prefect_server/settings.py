"""Prefect's settings, which must be in the environment before it is imported."""

import os
from contextlib import suppress

from ...warehouse.workspace import Workspace

_DEFAULTS = {
    # Hindsea contacts nothing that the user has not configured.
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "DO_NOT_TRACK": "1",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    # Hindsea starts the server itself: server.py says why.
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "false",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "300",
    # The terminal gets Hindsea's own messages. Prefect's log, with its tracebacks, goes to its server.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
}


def configure_prefect(workspace: Workspace) -> None:
    """Give each setting its default, unless the user has set it."""
    from urllib.request import getproxies

    for name, value in {**_DEFAULTS, "PREFECT_HOME": str(workspace.prefect_home)}.items():
        os.environ.setdefault(name, value)
    # Prefect makes a new home private. One that was copied or restored may not be, and it holds saved blocks' secrets.
    with suppress(OSError):
        workspace.prefect_home.chmod(0o700)
    # A proxy cannot reach this machine's own server.
    unproxied = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or ""
    if getproxies().keys() - {"no"} and not {"127.0.0.1", "*"} & set(unproxied.replace(",", " ").split()):
        os.environ["no_proxy"] = f"{unproxied},127.0.0.1".lstrip(",")
