"""Child processes that cannot outlive their parent, however it dies. Prefect stops its own only on a clean exit.

This file is also a program, which leads a new process group and runs the child in it. Its standard input is a pipe
that only the parent holds open, and that the system closes even after SIGKILL. It then ends the whole group.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import IO

_GRACE_S = 15


@contextmanager
def tethered(
    command: Sequence[str], environment: Mapping[str, str], output: IO[bytes] | int, umask: int = -1
) -> Iterator[subprocess.Popen[bytes]]:
    """Run a command for the length of the block. The process that is given ends when the command does."""
    with subprocess.Popen(
        [sys.executable, "-I", "-S", __file__, *command],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.STDOUT,
        env=environment,
        start_new_session=True,
        umask=umask,
    ) as keeper:
        try:
            yield keeper
        finally:
            if keeper.stdin:
                keeper.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                keeper.wait(_GRACE_S + 5)
            _kill_group(keeper.pid)  # in case the keeper itself was killed


def _kill_group(leader: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/T", "/F", "/PID", str(leader)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


def _keep(command: Sequence[str]) -> None:
    over = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=over.set).start())
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL)
    for wait in (child.wait, lambda: os.read(0, 1)):
        threading.Thread(target=lambda wait=wait: (wait(), over.set()), daemon=True).start()
    over.wait()
    if sys.platform != "win32":
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        os.killpg(0, signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            child.wait(_GRACE_S)
    _kill_group(os.getpid())


if __name__ == "__main__":
    _keep(sys.argv[1:])
