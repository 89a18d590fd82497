"""TOML files, checked against their records, as they are or with the changes of a sweep."""

import os
import re
import tomllib
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ...models.core.document import Record
from ...models.core.errors import InputError, suggestion
from .. import limits
from ..encodings import as_text
from .disk import Source

D = TypeVar("D", bound=Record)

_MAX_PROBLEMS = 8
_LONGEST_FIXED_LIST = 3
"""A position. Any longer bound on a list is a limit, not its shape."""

# An unclosed string matches too, so that no text is searched twice.
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^\\"]|\\.|"(?!""))*+"{0,5}|"(?:[^\\"\n]|\\.)*+"?' r"|'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"\.(?:[ \t]*+[\w-]++[ \t]*+\.){{{limits.KEY_PARTS - 1},}}+")
_LONG_WORD = re.compile(rf"\b\w{{{limits.WORD_LENGTH + 1},}}")


def read_document(source: Source, record: type[D]) -> D:
    """A TOML file as its record."""
    return validated(read_keys(source), record, source.name)


def read_keys(source: Source) -> dict[str, Any]:
    """A TOML file's keys and values, unchecked."""
    limits.check_file(source.name, source.path, limits.TOML_BYTES)
    text = as_text(source.path.read_bytes(), source.name)
    _check_lengths(text, source.name)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{source.name} is not valid TOML: its brackets are nested too deep. Check them.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{source.name} is not valid TOML: {error}. Text needs quotes, and numbers a decimal point, not a comma."
        ) from None


def _check_lengths(text: str, name: str) -> None:
    """Refuse the keys and numbers that the parser would take too long over."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: "x" + "\n" * found[0].count("\n"), text)

    def place(found: re.Match[str]) -> str:
        line = bare.count("\n", 0, found.start()) + 1
        return f"{name} line {line}"

    if key := _LONG_KEY.search(bare):
        limits.check_count(place(key), key[0].count(".") + 1, limits.KEY_PARTS, "parts in one key", "Correct the key.")
    if word := _LONG_WORD.search(bare):
        limits.check_count(
            place(word), len(word[0]), limits.WORD_LENGTH, "characters in a number or key", "Correct it."
        )


def validated(given: Mapping[str, Any], record: type[D], place: str) -> D:
    """Keys and values as a record, or an error that names the place and each key at fault."""
    try:
        return record.model_validate(given)
    except ValidationError as error:
        problems = error.errors(include_url=False)
        # An entry that fails also makes its list look too short, which is not worth saying.
        causes = [problem for problem in problems if problem["type"] != "too_short"] or problems
        raise InputError("\n".join(_explain(problem, place) for problem in causes[:_MAX_PROBLEMS])) from None


def _explain(problem: ErrorDetails, place: str) -> str:
    # Pydantic puts the members of a union into the path; the user's keys never hold brackets.
    steps = [step for step in problem["loc"] if "[" not in str(step) and step not in ("float", "int", "str")]
    key = "".join(f" (entry {step + 1})" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")
    where = f"{place}, {key}" if key else place
    if problem["type"] == "missing":
        return f"{where}: this is missing, and has no default. Add it."
    if problem["type"] == "too_long" and (most := problem.get("ctx", {}).get("max_length", 0)) > _LONGEST_FIXED_LIST:
        return f"{where}: there are {len(problem['input']):,} entries, and the limit is {most:,}. Give fewer."
    if problem["type"] == "value_error":
        return f"{where}: {problem['msg'].removeprefix('Value error, ')}"
    if problem["type"] == "string_pattern_mismatch" and not str(problem["input"]).strip():
        return f"{where}: this is blank. Fill it in."
    rule = problem["msg"].replace("Input should", "it should").replace("tuple", "list").replace("Tuple", "a list")
    rule = rule.replace(" after validation", "")
    return f"{where}: {problem['input']!r:.80} cannot be used: {rule}.{_if_per_cent(problem)}"


def _if_per_cent(problem: ErrorDetails) -> str:
    """The remedy for a share that is too large, and would not be if it were a percentage."""
    bounds, given = problem.get("ctx", {}), problem["input"]
    most = bounds.get("le", bounds.get("lt"))
    if most is None or most > 1 or not isinstance(given, int | float) or not 1 <= given <= 100 * most:
        return ""
    return f" If it is in per cent, write {given / 100:g}."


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
