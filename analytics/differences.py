"""What differs between documents of one kind, such as voyages' files."""

from collections.abc import Iterator, Sequence
from typing import Any

_MOST_LISTED = 8
"""Where more differ in a list without names, or in a table that some documents merely lack, it is given whole."""


def differences(documents: Sequence[Any], key: str = "") -> Iterator[tuple[str, list[Any]]]:
    """Each dotted key that is not the same in all, with its value in each. None is a key that a document lacks.

    An entry of a list goes by its name, or else by its number from 0, as in the `changes` of `hindsea.flows.design`.
    """
    values = [None if each in ((), [], {}) else each for each in documents]
    if all(each == values[0] for each in values):
        return
    given = [each for each in values if each is not None]
    if not all(map(_has_parts, given)):
        yield key, values
        return
    parts = [{} if each is None else _parts(each) for each in values]
    found = [
        difference
        for name in dict.fromkeys(name for each in parts for name in each)
        for difference in differences([each.get(name) for each in parts], f"{key}.{name}" if key else name)
    ]
    is_numbered = any(not isinstance(each, dict) and not _is_named(each) for each in given)
    if len(found) > _MOST_LISTED and (is_numbered or all(each == given[0] for each in given)):
        yield key, values
    else:
        yield from found


def _has_parts(value: Any) -> bool:
    """A list of plain values, such as a position, is one value."""
    is_nested = isinstance(value, list | tuple) and any(isinstance(each, dict | list | tuple) for each in value)
    return is_nested or isinstance(value, dict)


def _is_named(entries: Sequence[Any]) -> bool:
    names = {each.get("name") if isinstance(each, dict) else None for each in entries}
    return None not in names and len(names) == len(entries) and "lat" not in entries[0]


def _parts(value: Any) -> dict[str, Any]:
    if isinstance(value, dict):
        return {str(name): each for name, each in value.items()}
    if _is_named(value):
        return {each["name"]: each for each in value}
    return {str(number): each for number, each in enumerate(value)}
