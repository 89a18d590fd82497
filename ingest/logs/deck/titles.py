"""What a log states outside its table: the ship, the zone, the month, and its units, amplitudes and directions."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ....models.logs.mapping import units_of
from ....models.logs.remarks import REMARKS
from ...sheets import Row
from ...text.dates import MONTH, MONTHS, read_zone
from ...text.numbers import plain
from ...text.patterns import deferred
from .cell_values import MOTIONS
from .fields import field_of
from .vocabulary import UNKNOWN, terms_in

COMMENT_MARKS = ("#", "%", "//")

_I = re.IGNORECASE
_PREFIX = r"(?:m[./]? ?[vst]\.?|s[./]s\.?|hlv|sshlv)"
_SHIP_LABELS = [
    deferred(rf"(?:^|[-,;|] |  )(?:{label}) ?[:=] ?(.+)", _I)
    for label in (
        r"(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)?|m/?v|schip|schiff",
        "call ?sign",
        r"imo(?: no\.?| number)?",
    )
]
_BARE_LABEL = deferred(
    r"(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)?|m/?v|call ?sign|imo(?: no\.?| number)?|(?:time ?)?zone|zd"
    r"|zone description|utc offset|month|cargo|tow|escort|.*:",
    _I,
)
_PREFIXED = deferred(rf"(?:^|[\s(])(?!(?-i:m/s)|(?<=\d )m\.?t\b){_PREFIX} +(?=(\S.*))", _I)
"""After a figure, MT is tonnes."""
_OTHER_SHIP = deferred(r"\b(?:cargo|tow(?:ing)?|escort\w*|carrying|loaded|with|transport of)(?: vessel)?\W*$", _I)
_FORM = (
    r"(?:(?:deck|weather|ship'?s|noon|daily|weekly|voyage|bridge|position|transport|progress|passage|tow(?:age)?) )+"
    r"(?:log ?book|logs?|reports?|summary)(?: abstract| extract)?"
)
_SHORT_FORM = r"noon(?= \w| *,| *$)|(?:daily|position|weather|wx|departure|arrival)\W+(?:rep|rpt|msg|message)"
_AFTER_NAME = deferred(
    rf"\s[-/|]\s|\s*//|[,;(|]|\s\s|\s\S+:"
    rf"|\s(?:{_FORM}|{_SHORT_FORM}|rpt\b|log\b|voy(?:age)?\b|imo\b|call ?sign|from\b|{MONTH} \d{{4}})",
    _I,
)
_PROSE_AFTER_NAME = deferred(
    r" (?:as|at|in|is|on|for|has|was|and|below|above|attached|today|here\w+|dated|reports)\b.*"
)
_BESIDE_FORM = deferred(rf"{_FORM}(?: of| for| ?[-:,])? (.+)|(.+?)(?: ?[-:,])? {_FORM}\b.*", _I)
_NO_NAME = deferred(rf"^\W*\d|\b(?:to|shipping|lines?|ltd|b\.?v|gmbh|inc|company|form|voyage|template|{MONTH})\b", _I)
_OFFSET = r"[-+]? ?\d[\d:.]*"
_ZONE_DESCRIPTION = deferred(rf"\b(?:zd|zone description) ?[:=]? ?({_OFFSET})", _I)
_UTC_OFFSET = deferred(rf"\b(?:utc|gmt) ?([-+] ?\d[\d:.]*)|\b(?:utc offset ?[:=]?|time ?zone ?[:=]) ?({_OFFSET})", _I)
_UTC_FROM_LOCAL = deferred(r"\b(?:utc|gmt) ?= ?(?:lt|smt|(?:local|ship'?s) time) ?([-+] ?\d[\d:.]*)", _I)
_BARE_ZONE = deferred(rf"\bzone ?[:=]? ?{_OFFSET}", _I)
_IN_UTC = deferred(r"\b(?:times?|zone)\b(?: are| is| in|[ :=(])*(?:utc|gmt)\b", _I)
_SHIPS_TIME = deferred(r"\b(?:ship'?s|local|zone) time\b|\btimes?\b(?: are| in|[ :=(])*(?:lt|local)\b", _I)
_OF_THE_PRINTING = deferred(r"\b(?:export|print|generat|creat|sav|download)ed\b.*|\beta\b.*", _I)
_YEAR_AND_MONTH = deferred(rf"\b({MONTH})\W{{1,2}}((?:19|20)\d\d)\b|month\W+((?:19|20)\d\d)-(0[1-9]|1[0-2])", _I)


@dataclass(frozen=True)
class TitleFacts:
    vessel: str | None = None
    likely_vessel: str | None = None
    """The words beside "Deck log" in a title, which need not be a ship's name."""
    month: tuple[int, int] | None = None
    noon: bool = False
    ships_time: bool = False
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Keys of `LogSettings`, or such as `swell.height_unit` for what is said of one subject only."""

    def updated(self, later: "TitleFacts") -> "TitleFacts":
        return TitleFacts(
            later.vessel or self.vessel,
            later.likely_vessel or self.likely_vessel,
            later.month or self.month,
            later.noon or self.noon,
            later.ships_time or self.ships_time,
            {**self.settings, **later.settings},
        )


def title_facts(rows: Iterable[Row]) -> TitleFacts:
    phrases = [(text, row.cells[0].startswith(COMMENT_MARKS)) for row in rows for text in _phrases(row)]
    if not phrases:
        return TitleFacts()
    texts = [text for text, _ in phrases]
    naming = [text for text, in_comment in phrases if not in_comment or _names_her_outright(text)]
    whole = "\n".join(texts)
    months = [
        (int(found[2] or found[3]), MONTHS.get((found[1] or "").lower()) or int(found[4] or 0))
        for found in _YEAR_AND_MONTH.finditer(whole)
    ]
    settings = dict(_settings(_OF_THE_PRINTING.sub("", whole)))
    return TitleFacts(
        vessel=_ship(naming),
        likely_vessel=_likely_ship(naming),
        month=next((month for month in months if month[1]), None),
        noon="noon" in whole.lower(),
        ships_time=bool(_SHIPS_TIME.search(whole) or _BARE_ZONE.search(whole)) and not _IN_UTC.search(whole),
        settings=settings,
    )


def _phrases(row: Row) -> Iterator[str]:
    """A row's texts, with each label joined to the cell after it."""
    cells = [plain(cell[:300]).lstrip("#%/ ").replace("\u2019", "'") for cell in row.cells if cell]
    while cells:
        cell = cells.pop(0)
        if cells and _BARE_LABEL.fullmatch(cell) and _is_value(cells[0], after_colon=cell.endswith(":")):
            cell = f"{cell.rstrip(': ')}: {cells.pop(0)}"
        yield from cell.splitlines()


def _is_value(cell: str, *, after_colon: bool) -> bool:
    """Whether the cell after a label is its value, and not the next of a row of labels."""
    is_label = cell.lower() not in ("utc", "gmt") and not any(map(str.isdigit, cell)) and field_of((cell,))
    if is_label and is_label.target == REMARKS and " " in cell:
        is_label = None  # a ship may be called Blue Note
    return not _BARE_LABEL.fullmatch(cell) and (after_colon or not (is_label or cell.lower().startswith("voyage")))


def ship_name(text: str) -> str | None:
    """Without a prefix such as MV, and without what follows it in a title."""
    name = _AFTER_NAME.split(re.sub(rf"^{_PREFIX} +", "", text.strip(), flags=_I), maxsplit=1)[0]
    if name[:1].isupper():
        name = _PROSE_AFTER_NAME.sub("", name)
    name = name.strip(" \"'\u201c\u201d._-:/|*")
    return name if any(map(str.isalnum, name)) else None


def _names_her_outright(comment: str) -> bool:
    """Comments are a legend, in which "M/S" is a unit and "Ship: heading and speed" explains columns."""
    found = next(filter(None, (label.search(comment) for label in _SHIP_LABELS)), None)
    name = (found and ship_name(found[1])) or ""
    is_prose = any(word.islower() and len(word) > len("van") for word in name.split())
    return bool(name) and not is_prose and (UNKNOWN in terms_in(name) or name.isdigit())


def _ship(texts: list[str]) -> str | None:
    for pattern in (_SHIP_LABELS[0], _PREFIXED, *_SHIP_LABELS[1:]):
        for text in texts:
            for found in pattern.finditer(text):
                # A heavy-lift ship's cargo is often another ship.
                if not _OTHER_SHIP.search(text[: found.start() + 1]) and (name := ship_name(found[1])):
                    return name
    return None


def is_ships_heading(text: str) -> bool:
    """Whether a text opens with a ship's prefix and name, as "M/V Teal - voyage 12" and "Deck log MV Teal" do."""
    text = re.sub(rf"^{_FORM}(?: of| for| ?[-:,])? ", "", plain(text[:300]).strip("#*=- "), flags=_I)
    words = (ship_name(text) or "").split() if re.match(rf"(?!(?-i:m/s)){_PREFIX} ", text, _I) else []
    return 0 < len(words) <= 4 and not any(word.islower() and word not in ("of", "the", "de", "van") for word in words)


def _likely_ship(texts: list[str]) -> str | None:
    titles = filter(None, map(_BESIDE_FORM.fullmatch, texts))
    names = (ship_name(title[1] or title[2]) for title in titles)
    return next((name for name in names if name and not _NO_NAME.search(name) and UNKNOWN in terms_in(name)), None)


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


_SUBJECT = r"(?:waves?|seas?|swells?|winds?|roll(?:ing)?|pitch(?:ing)?|heave|motions?)\b"
_SUBJECTS = rf"(?:{_SUBJECT}(?: (?:heights?|states?|speeds?|forces?|angles?))?(?:,? and | ?[,/&] ?| )?)*"
_IS = r"(?:\b(?:are|is|all|given|logged|recorded|reported|values)\b| )*"
_UNIT = deferred(
    rf"\b(?=[a-z])({_SUBJECTS})(heights?|speeds?)?{_IS}(?:\bin |[:=] ?|(?<=heights )\()"
    r"([a-z/]+(?: per (?:second|hour))?)"
)
_AMPLITUDE = deferred(rf"\b(?:(single|double)[- ]amplitudes?|peak.to.peak)(?=(?: of| for)? ({_SUBJECTS})|)")
_DENIAL = deferred(r"(?:\bnot|\bnever|\bno|n't)\b[ a-z]*$")
_DIRECTIONS = [
    deferred(pattern)
    for pattern in (
        rf"\b(?P<of>{_SUBJECTS})directions?{_IS}:? ?(?P<said>relative|true)\b",
        rf"\bdirections? of (?:the )?(?P<of>{_SUBJECTS}){_IS}:? ?(?P<said>relative|true)\b",
        rf"\b(?={_SUBJECT})(?P<of>{_SUBJECTS}){_IS}(?P<said>relative) to\b",
        rf"\b(?P<said>relative) (?P<of>{_SUBJECTS})directions\b",
    )
]
_WORD_BEFORE = deferred(r"([a-z']+) $")
_HARMLESS = frozenset({"all", "and", "the", "note", "nb", "units", "observed", "significant", "ship", "ship's"})


def conventions_in(text: str) -> Iterator[tuple[str, str]]:
    """Keys of `LogSettings`, after a subject and a dot if they hold for that subject only."""
    text = text.lower()
    for found in _UNIT.finditer(text):
        if found[1] or (found[2] and _stands_alone(found)):
            yield from _units(terms_in(found[1]), found[2] or "", terms_in(found[3]))
    start = 0
    for found in _AMPLITUDE.finditer(text):
        before, start = re.split(r"[;\n]|\. ", text[start : found.start()])[-1], found.end()
        if not _DENIAL.search(before):
            motions = {motion for motion in MOTIONS if motion in before}
            if not motions and found[2]:
                motions, start = {motion for motion in MOTIONS if motion in found[2]}, found.end(2)
            yield from _for_each(motions, "amplitudes", found[1] or "double")
    for found in (found for pattern in _DIRECTIONS for found in pattern.finditer(text)):
        subjects = terms_in(found["of"])
        if subjects or _stands_alone(found):
            waves = {"sea", "swell", "total"} if "wave" in subjects else set()
            yield from _for_each(subjects & {"wind", "sea", "swell"} | waves, "directions", found["said"])


def _stands_alone(found: re.Match[str]) -> bool:
    """Whether no word before it makes it another thing's, as in "leg height in feet"."""
    before = _WORD_BEFORE.search(found.string[max(found.start() - 40, 0) : found.start()])
    return not before or before[1] in _HARMLESS


def _units(subjects: frozenset[str], aspect: str, said: frozenset[str]) -> Iterator[tuple[str, str]]:
    for unit in sorted(said):
        if unit in units_of("wind_speed_kn"):
            if "wind" in subjects:
                yield "wind_unit", unit
            elif aspect.startswith("speed") and not subjects and unit in units_of("speed_kn"):
                yield "speed_unit", unit
        elif unit in units_of("roll_deg"):
            # "Motions in degrees" names no motion, and holds for both.
            if (named := subjects & {"roll", "pitch"}) or subjects == {"angle"}:
                yield from _for_each(named, "angle_unit", unit)
        elif unit == "douglas" and subjects & {"sea", "wave"}:
            yield from _for_each({"sea", "total"}, "height_unit", unit)
        elif unit in units_of("swell_height_m"):
            named = subjects & {"sea", "swell", "heave"}
            if "wave" in subjects or {"sea", "swell"} <= named or (not subjects and aspect.startswith("height")):
                yield "height_unit", unit
            else:
                yield from ((f"{subject}.height_unit", unit) for subject in sorted(named))


def _for_each(subjects: frozenset[str] | set[str], key: str, value: str) -> list[tuple[str, str]]:
    return [(f"{subject}.{key}", value) for subject in sorted(subjects)] or [(key, value)]
