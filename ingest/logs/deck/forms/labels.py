"""What a label in a form means: alone, under a heading, or as one of several ("Wind dir/force")."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from ....text.numbers import plain
from ....text.patterns import deferred
from ..fields import UNITS, HeaderField, Terms, interpret
from ..vocabulary import UNKNOWN, terms_in

Aspect = Literal["direction", "amount", "period"]

WAVES = frozenset({"sea", "wave", "swell", "douglas"})
WIND = frozenset({"wind", "gust", "bft"})
MOTIONS = frozenset({"roll", "pitch", "heave"})
WEATHER = WAVES | WIND | MOTIONS
IMPLYING = frozenset({"bft", "gust", "douglas"})
"""They imply their subject, and may also narrow it."""
WAY = frozenset({"heading", "course", "ground", "water"})
PLACE = frozenset({"lat", "lon", "position"})
MOMENT = frozenset({"date", "time"})
CLOCKS = frozenset({"utc", "local"})
NOT_OBSERVED = frozenset({"forecast", "other", "temperature"})

SPAN = (
    r"(?:(?:for|in|over|during) )?(?:the )?(?:(?:last|past|previous|prev\.?) ?(?:\d\d? ?h(?:ou)?r?s?\b|day\b|watch\b)"
    r"|24 ?h(?:ou)?r?s?\b)"
)
"""A pattern for the time that a value covers. Its number is no value."""

_ASIDE_WORDS = (
    "about abt approx are as bridge clinometer coming daily day's during encountered estimate experienced for "
    "inclinometer info is logged making met noted now on our present presently prevailing reading readings recorded "
    "rpt seen she static this to-day today today's todays was we were wx"
)
_ASIDE_PHRASES = (
    SPAN,
    r"(?:since|from) (?:last|previous|prev\.?)(?: noon)?(?: report)?|noon[- ]to[- ]noon|if any|made(?! good)",
    r"current(?= (?:pos|lat|lon|weather|heading|course|date|time))|(?<!sea )conditions?|(?:16|32|8) points",
    r"(?:each|either|one) side|(?:transport|carrying|reporting|towing)(?= vessel| ship)",
)
_ASIDES = deferred(rf"(?<!next )\b(?:{'|'.join((*_ASIDE_PHRASES, *_ASIDE_WORDS.split()))})\b(?!')", re.IGNORECASE)
"""What a label may have beside a header's words, and means the same without."""
_AT_TIMES = deferred(r"\b(?:occ(?:asional(?:ly)?|l?y|l)?|at times|up ?to|peak(?:s|ing)|reaching)\b", re.IGNORECASE)
_OF_THE_AIR = deferred(r"\b(?:air|(?:dry|wet) bulb)\b", re.IGNORECASE)
_CLUTTER_WORDS = (
    r"baro\w* bunkers? captain cargo charterers? client clouds? cons(?:umption|umed)? dist(?:ance)? dmg dra(?:f|ugh)t "
    r"dtg flag [a-z]{0,4}fo fuel fw gm humidity job (?:ls)?m[gd]o master miles operator owners? pressure project "
    r"report rob rpm run signature sky slip status steaming vis(?:ibility)? voy(?:age)?"
)
_CLUTTER = deferred(rf"\W*(?:{'|'.join(_CLUTTER_WORDS.split())}|.* (?:no|number)(?=\.?$))\b", re.IGNORECASE)
_SURELY_NOT_OBSERVED = deferred(
    r"forecast|fcst|outlook|expect|predict|planned|tomorrow|next \d|charter ?-?party|\bc/?p\b|warranted|limits?\b"
    r"|allow|permi|criteria|good weather|^\W*design",
    re.IGNORECASE,
)
_EARLIER = deferred(r"\W*(?:yesterday|prev(?:ious)?\b(?! ?24)|last (?:noon|report))", re.IGNORECASE)
_OF_THE_VOYAGE = deferred(r"voy\w* (?:total|av|to date)|since (?:dep|cosp|bosp)|cumulative|^totals?$", re.IGNORECASE)
_TITLE = re.compile(r"\b(?:report|rpt|noon|m/?v|m\.v)\b", re.IGNORECASE)
_SLASHED_WORD = deferred(
    r"\b(?:m/s|m/sec|km/hr?|n/s|e/w|m/?v|c/p|w/(?=dir|force|speed)|h ?1/3|[dmy]+/[dmy]+/[dmy]+)\b|\+/-", re.IGNORECASE
)
_BOTH_SIDES = deferred(r"\bp ?[/&] ?s\b", re.IGNORECASE)
_JOINT = deferred(r"[/,&]|\band\b| \+ ", re.IGNORECASE)
_BRACKETS = deferred(r"[(\[]([^()\[\]]*)[)\]]")
_OF_THE_SUBJECT = WEATHER - IMPLYING | {"total", "first", "second", "measured", "instrument"}
_OF_THE_SUBJECT |= {"true", "relative", "apparent"}
_STATISTICS = frozenset({"max", "peak", "mean", "significant", "gust"})
_ASPECTS = frozenset({"direction", "height", "period", "speed", "force", "state", "angle"})
_MANNERS = frozenset({"side", "true", "relative", "apparent", "single", "double", "towards", "first", "second"})
_NAMING = _ASPECTS | UNITS | _STATISTICS | WAY


@lru_cache(maxsize=20_000)
def label_terms(label: str) -> Terms:
    """As for a header, without words such as "last 24 hours", which change nothing."""
    text = _ASIDES.sub(" ", plain(label[:200]).replace("\u2019", "'"))
    text = re.sub(r"(?i)\bh ?max\b", "max wave height", text)
    return terms_in(_AT_TIMES.sub("max", _OF_THE_AIR.sub("temperature", text)))


def names_clutter(label: str) -> bool:
    """Whether it starts like one of the many things in a noon report that are not read."""
    return bool(_CLUTTER.match(label))


def heads_no_observations(heading: str) -> bool:
    """Whether what stands under it is a forecast, a limit or the like. A company may be called "Orca Design"."""
    terms = label_terms(heading)
    is_title = re.search(r"noon|daily|report (?:and|to|for)", heading, re.IGNORECASE)
    return "forecast" in terms and not is_title and (UNKNOWN not in terms or bool(_SURELY_NOT_OBSERVED.search(heading)))


def heads_earlier_report(heading: str) -> bool:
    return bool(_EARLIER.match(heading))


def heads_whole_voyage(heading: str) -> bool:
    return bool(_OF_THE_VOYAGE.search(heading))


def is_title(text: str) -> bool:
    """Whether it names the report or the ship, so that a date after it is the report's."""
    return bool(_TITLE.search(text))


def all_terms(texts: Iterable[str]) -> Terms:
    return frozenset().union(*map(label_terms, texts))


def has_subject(terms: Terms) -> bool:
    return not terms.isdisjoint(WEATHER | WAY | PLACE | MOMENT) or {"significant", "height"} <= terms


def subject_of(terms: Terms) -> Terms:
    """What a label is about, without its aspect: the wind of "Max wind speed (kn)"."""
    if terms & WIND and not terms & WAVES:
        terms |= {"wind"}
    elif "douglas" in terms or (not terms & WEATHER and has_subject(terms & {"significant", "height"})):
        terms |= {"sea"} if "douglas" in terms else {"wave"}
    return terms & _OF_THE_SUBJECT if terms & WEATHER else frozenset()


def aspect_of(terms: Terms) -> Aspect | None:
    """None for a label that leaves it open, such as "Swell"."""
    if terms.isdisjoint(_NAMING) or (field := interpret(terms)) is None:
        return None
    return field_aspect(field)


def field_aspect(field: HeaderField) -> Aspect:
    if field.target.endswith("_from_deg") or field.target == "heading_deg":
        return "direction"
    return "period" if field.target.endswith("_s") else "amount"


def qualified(terms: Terms, by: Terms) -> Terms:
    """A label that is narrowed by more words: "Max roll" by "port", or by "period"."""
    if not by or not subject_of(terms):
        return terms | by
    alone = subject_of(terms) | by
    if aspect_of(alone) not in (None, aspect_of(terms) or "amount"):
        return alone
    for dropped in (frozenset(), _STATISTICS, _STATISTICS | UNITS):
        if interpret(terms - dropped | by):
            return terms - dropped | by
    return alone


def is_aspect(terms: Terms) -> bool:
    """Whether a label needs a subject from elsewhere: "Direction", "Max", "Port"."""
    return bool(terms) and terms <= _NAMING - WAY | _MANNERS and not has_subject(terms - IMPLYING)


def under(terms: Terms, heading: Terms) -> Terms:
    """A label with what a heading adds to it. Where they disagree, the label is right and the heading is another's."""
    if not terms:
        return terms
    if not has_subject(terms):
        return _completed_by(terms, heading)
    if has_subject(heading - IMPLYING):
        is_kin = any(terms & kin and heading & kin for kin in (WAVES, MOTIONS))
        heading &= UNITS | {"double", "single", "max", "significant", "relative"} if is_kin else CLOCKS
    if terms & CLOCKS:
        heading -= CLOCKS
    readings = [terms | heading, terms | heading - UNITS]
    if heading & _ASPECTS:
        readings.append(terms - UNITS | heading)
    keeps_aspect = (each for each in readings if terms.isdisjoint(_ASPECTS) or aspect_of(each) == aspect_of(terms))
    return next(filter(interpret, keeps_aspect), terms)


def _completed_by(terms: Terms, heading: Terms) -> Terms:
    """For a label with no subject: "Direction" under "Wind", "UTC" under "Time", "Speed" over "kts"."""
    if is_aspect(terms) and subject_of(heading) and interpret(narrowed := qualified(heading, terms)):
        return narrowed
    is_clock = terms <= CLOCKS | {"noon"} and heading & MOMENT
    is_unit = heading <= UNITS | _STATISTICS and terms.isdisjoint(UNITS) and interpret(terms | heading)
    return terms | heading if is_clock or is_unit or terms | heading == {"name", "vessel"} else terms


@lru_cache(maxsize=20_000)
def slots_of(label: str) -> tuple[Terms, ...]:
    """The terms of each value that a label announces: two for "Max roll/pitch (deg)", and one for most."""
    label = _BOTH_SIDES.sub("port/stbd", label[:200])
    hidden = _SLASHED_WORD.sub(lambda word: word[0].replace("/", "\0"), label)
    # In "Sea height, m" the comma parts nothing.
    named, _, last = hidden.rpartition(",")
    if named and _terms(last) and _terms(last) <= UNITS | CLOCKS | _MANNERS | _STATISTICS:
        hidden = f"{named} ({last})"
    pieces = _JOINT.split(_BRACKETS.sub(" ", hidden))
    slots = [_terms(piece) for piece in pieces if piece.strip()]
    for aside in _BRACKETS.findall(hidden):
        said = [_terms(piece) for piece in _JOINT.split(aside) if piece.strip()]
        if len(said) > 1 and len(said) == len(slots):
            slots = [slot | each for slot, each in zip(slots, said, strict=True)]
        elif len(said) > 1 and len(slots) == 1:
            slots = [slots[0] | each for each in said]
        else:
            slots = _shared(slots, frozenset().union(*said))
    return tuple(_completed(slots)) if len(slots) > 1 else (slots[0] if slots else label_terms(label),)


def _terms(piece: str) -> Terms:
    return label_terms(piece.replace("\0", "/"))


def _shared(slots: list[Terms], said: Terms) -> list[Terms]:
    """The slots with what one bracket says, where it suits them: the Bft of "Wind dir/force (Bft)"."""
    if len(slots) < 2 or not said & UNITS:
        return [slot | said for slot in slots]
    completed = _completed(slots)
    suits = [(field := interpret(slot | said)) and aspect_of(slot) in (None, field_aspect(field)) for slot in completed]
    return [slot | said if suited else slot for slot, suited in zip(slots, suits, strict=True)]


def _completed(slots: list[Terms]) -> list[Terms]:
    """The slots, each with what it shares with the others: "Sea/swell height", "Max roll/pitch", "Max/mean roll"."""
    subjects = [subject_of(slot) for slot in slots]
    subject = next(filter(None, subjects), frozenset())
    completed = []
    for slot, own in zip(slots, subjects, strict=True):
        subject = own or subject
        if completed and slot - UNITS == {"side"}:
            slot = completed[-1] - UNITS | slot
        completed.append(slot if own or has_subject(slot) or UNKNOWN in slot else slot | subject)
    if all(subjects) and len(set(subjects)) == len(subjects):
        # Between subjects, the words before the first and after the last hold for all.
        named = [slot - own for slot, own in zip(slots, subjects, strict=True)]
        if not any(named[1:-1]) and not (named[0] & _ASPECTS and named[-1] - UNITS):
            completed = [slot | named[0] | named[-1] for slot in completed]
    common = frozenset().union(*slots) & {"forecast", "temperature"} | slots[0] & {"other"}
    return [slot | common for slot in completed]
