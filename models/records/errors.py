"""The errors that a user can mend. Anything else that is raised is a fault in Hindsea."""

from collections.abc import Iterable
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
