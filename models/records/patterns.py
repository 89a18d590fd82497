"""The `files` patterns by which a mapping or a sensor names its logs."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase


def any_fits(patterns: Iterable[str], names: Sequence[str]) -> bool:
    """Whether a pattern fits one of a log's names. Case and the kind of slash do not matter."""
    tidy = (pattern.casefold().replace("\\", "/").removeprefix("./") for pattern in patterns)
    # A file's own name matches it even if it has brackets, which a pattern takes for a set of characters.
    return any(name == each or fnmatchcase(name, each) for each in tidy for name in map(str.casefold, names))
