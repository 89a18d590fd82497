"""Starting Prefect to send messages, and `hindsea alerts test`."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ...models.core.digests import digest
from ...models.core.errors import InputError
from ...warehouse.workspace import Workspace
from ..prefect_server.settings import configure_prefect
from .channels import BLOCKS, EMAIL, WEBHOOK, channels
from .messages import Message

if TYPE_CHECKING:
    from .prefect_blocks import Sender


def send_test(workspace: Path) -> dict[str, str | None]:
    """Send a test message to each channel, and return why it failed there, if it did. Nothing is stored."""
    if not channels():
        raise InputError(f"No alerts are set up. Set {WEBHOOK}, {EMAIL} or {BLOCKS} in the environment.")
    key = f"test-{digest(datetime.now(UTC))}"
    message = Message(
        key, "operations", "test", None, "Hindsea operations: a test", f"Alerts arrive here.\n\nKey: {key}"
    )
    with sending(Workspace(workspace.absolute())) as sender:
        return {channel: sender.send(channel, message).failure for channel in channels()}


@contextmanager
def sending(workspace: Workspace) -> Iterator["Sender"]:
    """A `Sender` for the length of the block."""
    with ExitStack() as stack:
        if not os.path.isdir(workspace.private):  # noqa: PTH112 (Path.is_dir raises where access is denied)
            # Prefect needs a home, and a message must not start a workspace.
            scratch = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
            workspace = Workspace(Path(scratch, workspace.root.name))
            workspace.private.mkdir(parents=True)
        configure_prefect(workspace)
        from .prefect_blocks import Sender  # only a run that has something to send waits for Prefect

        yield Sender(workspace, stack)
