"""The syntax of FM 13 SHIP: bulletins into reports, and a report into its groups."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

START = re.compile(r"(?<!\S)(\S{3,9})\s+(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])[0134/]\s+99\d{3}\s+[1357]\d{4}(?!\S)")
"""A call sign, a time and a position."""

_HEADING = re.compile(r"[A-Z]{4}\d\d [A-Z]{4} (\d{6})( [A-Z]{3})?")
_ENVELOPE = re.compile(r"\d{3}|ZCZC.*|NNNN|#.*")
_CODE_NAME = re.compile(r"([A-Z])\1(XX|YY)")
_GROUP = re.compile(r"[\d/]{5}")
_GARBLED_GROUP = re.compile(r"\S{0,2}[\d/]{2,}\S{0,3}")
_CALL_SIGN = re.compile(r"[A-Z0-9]{3,9}")
_LATER_SECTIONS = frozenset({"333", "444", "555", "ICE", "ICING"})
_BY_POSITION = (
    ("day and hour (YYGGi)", re.compile(r"(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])[\d/]")),
    ("latitude (99LLL)", re.compile(r"99(\d{3}|///)")),
    ("longitude (QLLLL)", re.compile(r"[1357]\d{4}|[1357/]////")),
    ("visibility (iihVV)", re.compile(r"[0-4/][1-7/][\d/]{3}")),
    ("wind (Nddff)", re.compile(r"[\d/]([0-3]\d|49|99|//)(\d\d|//)")),
)


class MalformedError(ValueError):
    """A report whose groups cannot be told apart with certainty."""


@dataclass
class ShipMessage:
    """The words from a call sign to an equals sign."""

    line: int
    of_ship: bool
    heading_time: str | None
    """The day, hour and minute of its bulletin."""
    words: list[str] = field(default_factory=list)
    is_plain: bool = False
    """A line of plain language between the reports, such as a mail's header or signature."""


@dataclass(frozen=True)
class Groups:
    call_sign: str
    time: str
    lat: str
    lon: str
    wind: str
    strong_wind: str
    """The 00fff group, or nothing."""
    way: str
    """The 222Dv group, or nothing."""
    sea: dict[str, str]
    """The groups of section 2, by their first figure."""


def messages(lines: Iterable[str]) -> Iterator[ShipMessage]:
    """A report ends at its equals sign or, where that was lost, at whatever starts something else."""
    current: ShipMessage | None = None
    of_ship, heading_time = True, None
    for number, raw in enumerate(lines, 1):
        line = " ".join(re.sub(r"[\x00-\x1f]", " ", raw).upper().split())
        heading = _HEADING.fullmatch(line)
        if heading or (_ENVELOPE.fullmatch(line) and line not in _LATER_SECTIONS):
            yield from [current] if current else []
            current = None
            of_ship, heading_time = (True, heading[1]) if heading else (of_ship, heading_time)
            continue
        if _is_plain_language(line, current):
            yield from [current] if current else []
            current = None
            yield ShipMessage(number, of_ship, heading_time, [line], is_plain=True)
            continue
        starts = {m.start() for m in START.finditer(line) if m.start() == 0 or not m[1].isdigit()}
        for word in re.finditer(r"=|[^\s=]+", line):
            names_code = _CODE_NAME.fullmatch(word[0])
            if current and (word[0] == "=" or names_code or word.start() in starts):
                yield current
                current = None
            if names_code:
                of_ship = word[0] == "BBXX"
            elif word[0] != "=":
                current = current or ShipMessage(number, of_ship, heading_time)
                current.words.append(word[0])
    yield from [current] if current else []


def _is_plain_language(line: str, current: ShipMessage | None) -> bool:
    """Whether few of a line's words are groups. A call sign may have a line to itself, and ice is told in words."""
    words = line.replace("=", " ").split()
    if not words or START.search(line) or "NIL" in words[:3] or (len(words) < 3 and _CODE_NAME.fullmatch(words[0])):
        return False
    if (current and not _LATER_SECTIONS.isdisjoint((*current.words, words[0]))) and (
        line.endswith("=") or words[0] in _LATER_SECTIONS
    ):
        return False
    if len(words) == 1 and not current and _CALL_SIGN.fullmatch(words[0]):
        return False
    groups = sum(1 for word in words if _GARBLED_GROUP.fullmatch(word))
    return ":" in line or "@" in line or words[0] in ("TEL", "FAX") or 2 * groups < len(words)


def groups_of(words: list[str]) -> Groups:
    """Raises `MalformedError` rather than read a group as the one that should be in its place."""
    end = next((i for i, word in enumerate(words) if i and word in _LATER_SECTIONS), len(words))
    call_sign, *groups = words[:end]
    for place, (name, form) in enumerate(_BY_POSITION):
        if place >= len(groups):
            raise MalformedError(f"The report ends before its group of {name}.")
        if not form.fullmatch(groups[place]):
            raise MalformedError(f'"{groups[place]}" is where the group of {name} should be.')
    time, lat, lon, _, wind, *rest = groups
    if odd := next((group for group in rest if not _GROUP.fullmatch(group)), None):
        raise MalformedError(f'"{odd}" is not a group of five figures.')
    strong_wind = rest.pop(0) if wind.endswith("99") and rest and rest[0].startswith("00") else ""
    if wind.endswith("99") and not strong_wind:
        raise MalformedError(f'"{wind}" announces a wind of 99 or more, but no 00fff group follows.')
    if not strong_wind and _may_belong_later(wind, rest):
        raise MalformedError(f'"{wind}" is where the wind (Nddff) should be, but reads as the group after it.')
    way = next((i for i, group in enumerate(rest) if group.startswith("222")), len(rest))
    if "0" in _in_order(rest[:way]):
        raise MalformedError(f'"{rest[0]}" belongs after a 222 group, and there is none before it.')
    return Groups(
        call_sign, time, lat, lon, wind, strong_wind, "".join(rest[way : way + 1]), _in_order(rest[way + 1 :])
    )


def despite_time_or_place(words: list[str]) -> Groups | None:
    """The groups of a report that has one garbled group of time or position, and all others in their places."""
    for place, unknown in enumerate((f"0100{words[1][-1]}" if len(words) > 1 else "", "99///", "/////"), 1):
        with suppress(MalformedError):
            groups = groups_of([*words[:place], unknown, *words[place + 1 :]])
            return replace(groups, time=f"////{unknown[-1]}") if place == 1 else groups
    return None


def _may_belong_later(wind: str, rest: list[str]) -> bool:
    """Whether the report would be just as well formed if this were its temperature, pressure or 222 group."""
    following = rest[0] if rest else "9"
    if re.fullmatch(r"1([01][0-4]\d[\d/]|////)", wind):
        return not following.startswith("1")
    if re.fullmatch(r"40\d{3}", wind):
        return following[0] > "4" or following.startswith("222")
    if wind.startswith("222"):
        return not any(group.startswith("222") for group in rest) and not re.match(r"1[01/]", following)
    return False


def _in_order(groups: list[str]) -> dict[str, str]:
    """A section's groups by their first figure, which rises from each to the next."""
    section: dict[str, str] = {}
    for group in groups:
        if group == "/////":
            continue
        if group[0] == "/" or (section and group[0] <= max(section)):
            raise MalformedError(f'"{group}" is out of order in its section, so a group is missing or garbled.')
        section[group[0]] = group
    return section
