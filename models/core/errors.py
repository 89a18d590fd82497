"""The errors that a user can fix. Anything else that is raised is a fault in Hindsea."""

import errno
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class HindseaError(Exception):
    """An error whose message is complete without a traceback."""


class InputError(HindseaError):
    """A file or value that cannot be used. The message gives the place, the value, the rule and the remedy.

    It is permanent: trying again with the same input gives the same error.
    """


class LimitError(InputError):
    """An input that asks for more work than Hindsea's stated limits allow."""


class WorkspaceError(HindseaError):
    """A workspace that is missing, busy, damaged, or written by a newer Hindsea."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to a misspelt one, or lists them all."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1):
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    return f"Choose from: {', '.join(sorted(by_folded.values()))}." if by_folded else ""


OUT_OF_MEMORY = "It needs more memory than there is"
"""In the reason of a refusal that may pass by itself, so that the work is tried again in each run."""

_OF_A_NAME = (errno.ENAMETOOLONG, errno.ELOOP, errno.EISDIR, errno.ENOTDIR)


def first_few(names: Sequence[object], most: int, joint: str = ", ") -> str:
    """Some names for a message, and how many more there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return joint.join(map(str, names[:most])) + more


def ends_the_run(error: Exception) -> bool:
    """Whether the disk, the database or the workspace failed. That is no one file's fault, and would hit them all."""
    if isinstance(error, OSError):
        # Libraries raise OSError for a damaged file too, but with no number of the system's.
        return (error.errno or 0) > 0 and error.errno not in _OF_A_NAME
    if isinstance(error, HindseaError):
        return not isinstance(error, InputError)
    return type(error).__module__.lstrip("_").startswith("duckdb")


def reason_for(error: Exception) -> str:
    """Why a file or voyage is refused, in sentences that can be stored."""
    if isinstance(error, InputError):
        text = str(error)
    elif isinstance(error, MemoryError):
        text = f"{OUT_OF_MEMORY}. Make it smaller, or free some memory: each run tries it again."
    elif isinstance(error, OSError) and error.errno in _OF_A_NAME:
        text = f"{error.filename!s:.200}: {error.strerror}. Correct the name."
    else:
        text = (
            f"{type(error).__name__}: {error!s:.500}. Look for a figure or a size that is out of the ordinary. "
            "If there is none, this is a fault in Hindsea: `check`, `design` or `assess` with --debug shows where."
        )
    return text.encode(errors="replace").decode()


@contextmanager
def refusing(name: str) -> Iterator[None]:
    """Whatever goes wrong in the block is an `InputError` about `name`, unless it `ends_the_run`."""
    try:
        yield
    except Exception as error:
        if isinstance(error, InputError) or ends_the_run(error):
            raise
        raise InputError(f"{name} cannot be used. {reason_for(error)}") from error
