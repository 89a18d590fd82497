"""TOML files, checked against their records."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ...models.core.document import Record
from ...models.core.errors import InputError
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
