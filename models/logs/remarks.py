"""The master's remarks: text beside a report, which no verdict rests on."""

from collections.abc import Iterable

REMARKS = "remarks"

LONGEST_REMARK = 1000


def joined_remarks(texts: Iterable[str]) -> str | None:
    """Several remarks as one text of bounded length, without those that another says in full. None if there is none."""
    given = list(dict.fromkeys(filter(None, texts)))[:LONGEST_REMARK]
    text = " | ".join(each for each in given if not any(_is_part(each, other) for other in given if other != each))
    return (text if len(text) <= LONGEST_REMARK else f"{text[: LONGEST_REMARK - 3]}...") or None


def _is_part(text: str, other: str) -> bool:
    """Only whole remarks count: "damage" is no part of "no damage"."""
    return f" | {text} | " in f" | {other} | "
