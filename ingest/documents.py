"""TOML files, checked against their records."""

import codecs
import tomllib
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..models.records.document import Document
from ..models.records.errors import InputError
from .files import Source

D = TypeVar("D", bound=Document)

_MAX_BYTES = 20_000_000
_MAX_PROBLEMS = 8


def read_document(source: Source, record: type[D]) -> D:
    """A TOML file as its record."""
    return validated(read_keys(source), record, source.name)


def read_keys(source: Source) -> dict[str, Any]:
    """A TOML file's keys and values, unchecked."""
    if source.path.stat().st_size > _MAX_BYTES:
        raise InputError(f"{source.name} is over {_MAX_BYTES // 10**6} MB, which no TOML file of Hindsea's is.")
    content = source.path.read_bytes()
    try:
        utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(content.decode("utf-16" if utf16 else "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{source.name} line {line}: the text is not UTF-8. Save the file as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{source.name} is not valid TOML: {error}. Text needs quotes, and numbers a decimal point, not a comma."
        ) from None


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
