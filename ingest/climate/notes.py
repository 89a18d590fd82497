"""Writing the notes that say what a table or a hindcast is."""

import json
from collections.abc import Mapping
from typing import Any

from ...models.core.document import Record


def as_toml(notes: Record) -> str:
    keys = notes.model_dump(exclude_defaults=True)
    parts = keys.pop("parts", {})
    sections = [_lines(keys), *(f"[parts.{_value(words)}]\n{_lines(part)}" for words, part in parts.items())]
    return "\n".join(filter(None, sections))


def _lines(keys: Mapping[str, Any]) -> str:
    return "".join(f"{key} = {_value(value)}\n" for key, value in keys.items())


def _value(value: Any) -> str:
    """JSON's text, numbers and lists are TOML's too."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
