"""A TOML file read with some of its values changed, as a sweep from Python asks for. The file stays as it is."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...models.core.errors import InputError, suggestion
from .disk import Source
from .documents import D, read_keys, validated

Changes = Mapping[str, Any]
"""New values by dotted key, such as "condition.gm_m" or "cargo.0.mass_t". None removes a key."""


def read_changed(source: Source, record: type[D], changes: Changes | None) -> D:
    """The file as its record, checked as if the changes had been typed into it."""
    keys = read_keys(source)
    if changes is None:
        changes = {}
    if not isinstance(changes, Mapping):
        raise InputError(f'changes: {changes!r:.80} cannot be used. Give a dict such as {{"condition.gm_m": 9}}.')
    for key, value in changes.items():
        if not isinstance(key, str) or not all(key.split(".")):
            raise InputError(f'changes: {key!r} is not a key. Give one such as "condition.gm_m".')
        _change(keys, key.split("."), _as_toml(value), f'{source.name}, change "{key}"')
    return validated(keys, record, changed_name(source.name, changes))


def changed_name(name: str, changes: Changes | None) -> str:
    """The file's name for a message, with the keys that were changed."""
    return f"{name} (changed: {', '.join(changes)})" if changes else name


def _change(holder: Any, steps: list[str], value: Any, place: str) -> None:
    step, *further = steps
    if not isinstance(holder, list | dict):
        raise InputError(f'{place}: {holder!r:.80} is a single value, with no "{step}" in it. Replace it whole.')
    if isinstance(holder, dict) and step not in holder:
        if value is None:
            raise InputError(f'{place}: the file has no "{step}" to remove. {suggestion(step, holder)}')
        holder[step] = {}
    slot: Any = _position(holder, step, place) if isinstance(holder, list) else step
    if further:
        _change(holder[slot], further, value, place)
    elif value is None:
        del holder[slot]
    else:
        holder[slot] = value


def _position(entries: list[Any], step: str, place: str) -> int:
    """The position of the entry that has this name, or else this number."""
    names = [str(entry["name"]) if isinstance(entry, dict) and "name" in entry else None for entry in entries]
    if step in names:
        return names.index(step)
    if step.isdecimal() and int(step) < len(entries):
        return int(step)
    hint = suggestion(step, filter(None, names))
    raise InputError(f'{place}: the list has no entry "{step}". It has {len(entries)}, counted from 0. {hint}'.strip())


def _as_toml(value: Any) -> Any:
    """A copy in the types that a TOML file would give, so that NumPy's numbers and paths can be used."""
    if isinstance(value, np.generic | np.ndarray):
        return value.astype("datetime64[us]").tolist() if value.dtype.kind == "M" else value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _as_toml(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_as_toml(entry) for entry in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value
