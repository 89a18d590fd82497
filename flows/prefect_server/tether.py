"""Child processes that cannot outlive their parent, however it dies. Prefect stops its own only on a clean exit.

This file is also a program, which leads a new process group (a job, on Windows) and runs the child in it. Its standard
input is a pipe that only the parent holds open, and that the system closes even after SIGKILL. It then ends the group.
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
_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000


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
        creationflags=subprocess.CREATE_NEW_PROCESS_GROUP if sys.platform == "win32" else 0,
        umask=umask,
    ) as keeper:
        try:
            yield keeper
        finally:
            if keeper.stdin:
                keeper.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                keeper.wait(_GRACE_S + 5)
            _kill_group(keeper)  # in case the keeper itself was killed


def _kill_group(keeper: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        keeper.kill()  # its job ends with it
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(keeper.pid, signal.SIGKILL)


def _lead_job() -> None:
    """On Windows, have the system end every process that descends from this one, as soon as this one ends."""
    if sys.platform == "win32":
        import ctypes
        from ctypes.wintypes import HANDLE

        system = ctypes.WinDLL("kernel32", use_last_error=True)
        system.CreateJobObjectW.restype = system.GetCurrentProcess.restype = HANDLE
        job = HANDLE(system.CreateJobObjectW(None, None))
        limits = (ctypes.c_uint32 * 36)()  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, whose fifth word is LimitFlags
        limits[4] = _KILL_ON_JOB_CLOSE
        if not (
            system.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
            and system.AssignProcessToJobObject(job, HANDLE(system.GetCurrentProcess()))
        ):
            raise ctypes.WinError(ctypes.get_last_error())


def _keep(command: Sequence[str]) -> None:
    _lead_job()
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
        os.killpg(0, signal.SIGKILL)
    os.kill(os.getpid(), signal.SIGTERM)  # on Windows, that ends it at once


if __name__ == "__main__":
    _keep(sys.argv[1:])
