"""What a log says outside its table: the ship, the zone, the month, the units."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...sheets import Row
from ...text.dates import MONTH, MONTHS, read_zone
from ...text.numbers import plain
from .conventions import conventions_in
from .fields import field_of
from .vocabulary import UNKNOWN, ideas_in

_I = re.IGNORECASE
_PREFIX = r"(?:m[./]? ?[vst]\.?|s[./]s\.?|hlv|sshlv)"
_SHIP_LABELS = [
    re.compile(rf"(?:^|[-,;|] |  )(?:{label}) ?[:=] ?(.+)", _I)
    for label in (
        r"(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)?|m/?v|schip|schiff",
        "call ?sign",
        r"imo(?: no\.?| number)?",
    )
]
_BARE_LABEL = re.compile(
    r"(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)?|m/?v|call ?sign|imo(?: no\.?| number)?|(?:time ?)?zone|zd"
    r"|zone description|utc offset|month|cargo|tow|escort|.*:",
    _I,
)
_PREFIXED = re.compile(rf"(?:^|[\s(])(?!(?-i:m/s)){_PREFIX} +(?=(\S.*))", _I)
_OTHER_SHIP = re.compile(r"\b(?:cargo|tow(?:ing)?|escort\w*|carrying|loaded|with|transport of)(?: vessel)?\W*$", _I)
_FORM = r"(?:(?:deck|weather|ship'?s|noon|daily|voyage|bridge) )+(?:log ?book|logs?|reports?)(?: abstract| extract)?"
_AFTER_NAME = re.compile(
    rf"\s[-/|]\s|[,;(|]|\s\s|\s(?:{_FORM}|log\b|voy(?:age)?\b|imo\b|call ?sign|from\b|{MONTH} \d{{4}})|\s\S+:", _I
)
_BESIDE_FORM = re.compile(rf"{_FORM}(?: of| for| ?[-:,])? (.+)|(.+?)(?: ?[-:,])? {_FORM}\b.*", _I)
_NO_NAME = re.compile(rf"^\W*\d|\b(?:to|shipping|lines?|ltd|b\.?v|gmbh|inc|company|form|voyage|template|{MONTH})\b", _I)
_OFFSET = r"[-+]? ?\d[\d:.]*"
_ZONE_DESCRIPTION = re.compile(rf"\b(?:zd|zone description) ?[:=]? ?({_OFFSET})", _I)
_UTC_OFFSET = re.compile(rf"\b(?:utc|gmt) ?([-+] ?\d[\d:.]*)|\b(?:utc offset ?[:=]?|time ?zone ?[:=]) ?({_OFFSET})", _I)
_UTC_FROM_LOCAL = re.compile(r"\b(?:utc|gmt) ?= ?(?:lt|smt|(?:local|ship'?s) time) ?([-+] ?\d[\d:.]*)", _I)
_BARE_ZONE = re.compile(rf"\bzone ?[:=]? ?{_OFFSET}", _I)
_IN_UTC = re.compile(r"\b(?:times?|zone)\b(?: are| is| in|[ :=(])*(?:utc|gmt)\b", _I)
_SHIPS_TIME = re.compile(r"\b(?:ship'?s|local|zone) time\b|\btimes?\b(?: are| in|[ :=(])*(?:lt|local)\b", _I)
_OF_THE_PRINTING = re.compile(r"\b(?:export|print|generat|creat|sav|download)ed\b.*|\beta\b.*", _I)
_YEAR_AND_MONTH = re.compile(rf"\b({MONTH})\W{{1,2}}((?:19|20)\d\d)\b|month\W+((?:19|20)\d\d)-(0[1-9]|1[0-2])", _I)


@dataclass(frozen=True)
class Statements:
    vessel: str | None = None
    likely_vessel: str | None = None
    """What stands beside "Deck log" in a title, which need not be a ship's name."""
    month: tuple[int, int] | None = None
    noon: bool = False
    ships_time: bool = False
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Keys of `LogSettings`, or such as `swell.height_unit` for what is said of one subject only."""

    def updated(self, later: "Statements") -> "Statements":
        return Statements(
            later.vessel or self.vessel,
            later.likely_vessel or self.likely_vessel,
            later.month or self.month,
            later.noon or self.noon,
            later.ships_time or self.ships_time,
            {**self.settings, **later.settings},
        )


def statements_in(rows: Iterable[Row]) -> Statements:
    texts = [text for row in rows for text in _phrases(row)]
    if not texts:
        return Statements()
    whole = "\n".join(texts)
    months = [
        (int(found[2] or found[3]), MONTHS.get((found[1] or "").lower()) or int(found[4] or 0))
        for found in _YEAR_AND_MONTH.finditer(whole)
    ]
    settings = dict(_settings(_OF_THE_PRINTING.sub("", whole)))
    return Statements(
        vessel=_ship(texts),
        likely_vessel=_likely_ship(texts),
        month=next((month for month in months if month[1]), None),
        noon="noon" in whole.lower(),
        ships_time=bool(_SHIPS_TIME.search(whole) or _BARE_ZONE.search(whole)) and not _IN_UTC.search(whole),
        settings=settings,
    )


def _phrases(row: Row) -> Iterator[str]:
    """A row's texts, with each label joined to the cell after it."""
    cells = [plain(cell[:300]).lstrip("# ").replace("\u2019", "'") for cell in row.cells if cell]
    while cells:
        cell = cells.pop(0)
        if cells and _BARE_LABEL.fullmatch(cell) and _is_value(cells[0], after_colon=cell.endswith(":")):
            cell = f"{cell.rstrip(': ')}: {cells.pop(0)}"
        yield from cell.splitlines()


def _is_value(cell: str, *, after_colon: bool) -> bool:
    """Whether the cell after a label is its value, and not the next of a row of labels."""
    is_label = cell.lower() not in ("utc", "gmt") and not any(map(str.isdigit, cell)) and field_of((cell,))
    return not _BARE_LABEL.fullmatch(cell) and (after_colon or not (is_label or cell.lower().startswith("voyage")))


def _name(text: str) -> str | None:
    name = _AFTER_NAME.split(re.sub(rf"^{_PREFIX} +", "", text.strip(), flags=_I), maxsplit=1)[0]
    name = name.strip(" \"'\u201c\u201d._-:")
    return name if any(map(str.isalnum, name)) else None


def _ship(texts: list[str]) -> str | None:
    for pattern in (_SHIP_LABELS[0], _PREFIXED, *_SHIP_LABELS[1:]):
        for text in texts:
            for found in pattern.finditer(text):
                # A heavy-lift ship's cargo is often another ship.
                if not _OTHER_SHIP.search(text[: found.start() + 1]) and (name := _name(found[1])):
                    return name
    return None


def _likely_ship(texts: list[str]) -> str | None:
    names = (_name(found[1] or found[2]) for text in texts if (found := _BESIDE_FORM.fullmatch(text)))
    return next((name for name in names if name and not _NO_NAME.search(name) and UNKNOWN in ideas_in(name)), None)


def _settings(text: str) -> Iterator[tuple[str, Any]]:
    if found := _ZONE_DESCRIPTION.search(text) or _UTC_FROM_LOCAL.search(text):
        zone = 0 - read_zone(found[1].rstrip(".:"))[0]
    elif re.search(_IN_UTC.pattern + r"(?! ?[-+] ?\d)", text, _I):
        zone = 0.0
    elif found := _UTC_OFFSET.search(text):
        zone = read_zone((found[1] or found[2]).rstrip(".:"))[0]
    else:
        zone = math.nan
    if not math.isnan(zone):
        yield "utc_offset_h", zone
    yield from conventions_in(text)
