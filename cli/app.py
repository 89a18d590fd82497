"""The `hindsea` program: its commands, and how it turns errors into messages and exit statuses."""

import errno
import os
import sys
from collections.abc import Sequence
from functools import cache

from cyclopts import App, CycloptsError, Parameter

from ..models.core.errors import HindseaError
from ..models.core.garbage import collect_garbage_seldom
from .commands import UsageError, climate, engineering, nightly, reading, results
from .output import COULD_NOT_RUN, WRONG_USAGE, discard, is_closed_pipe, say, unless_closed, write_any_text

_HELP = """Checks a heavy-lift transport's predicted waves, wind and motions against the ship's log.

Exit status: 0 done; 1 could not run; 2 wrong usage; 3 done, but a file or voyage was refused.
Add --debug to any command for the traceback of an error.
"""

_COMMANDS = (
    *(nightly.init, nightly.demo, nightly.run, nightly.rebuild, nightly.serve, nightly.status, nightly.alerts),
    *(results.sql, results.export, results.report),
    *(engineering.design, engineering.assess, engineering.limits, reading.check, reading.rao, climate.climate),
)
_INTERRUPTED = 130
_FULL_DISK = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def _version() -> str:
    from importlib.metadata import version

    return version("hindsea")


@cache
def build_app() -> App:
    app = App(
        name="hindsea",
        help=_HELP,
        version=_version,
        default_parameter=Parameter(negative=()),
        result_action="return_value",
        suppress_keyboard_interrupt=False,
    )
    for command in _COMMANDS:
        app.command(command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if arguments is None:
        collect_garbage_seldom()
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every installed package for some
    words = list(sys.argv[1:] if arguments is None else arguments)
    if debug := "--debug" in words:
        words.remove("--debug")
    write_any_text()
    try:
        status = build_app()(words, exit_on_error=False) or 0
        with unless_closed(sys.stdout):
            sys.stdout.flush()
    except CycloptsError:
        return WRONG_USAGE
    except KeyboardInterrupt:
        say("Interrupted.")
        return _INTERRUPTED
    except Exception as error:
        if is_closed_pipe(error):
            discard(sys.stdout)  # its reader has had enough
            return 0
        if debug and not isinstance(error, UsageError):
            raise
        say(f"Error: {_message(error)}")
        return WRONG_USAGE if isinstance(error, UsageError) else COULD_NOT_RUN
    return status


def _message(error: Exception) -> str:
    if isinstance(error, HindseaError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        failure = f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
        if error.errno in _FULL_DISK:
            return f"{failure} Check the disk's free space and run again; nothing is lost."
        return failure
    return f"{type(error).__name__}: {error}\nThis is a fault in Hindsea. Run again with --debug to see where."
