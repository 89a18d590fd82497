"""What a label in a form means: alone, under a heading, or as one of several ("Wind dir/force")."""

import re
from functools import lru_cache
from typing import Literal

from ....text.numbers import plain
from ..fields import UNITS, HeaderField, Terms, interpret
from ..vocabulary import UNKNOWN, terms_in

Aspect = Literal["direction", "amount", "period"]

WAVES = frozenset({"sea", "wave", "swell", "douglas"})
WIND = frozenset({"wind", "gust", "bft"})
MOTIONS = frozenset({"roll", "pitch", "heave"})
WEATHER = WAVES | WIND | MOTIONS
WAY = frozenset({"heading", "course", "ground", "water"})
PLACE = frozenset({"lat", "lon", "position"})
MOMENT = frozenset({"date", "time"})
NOT_OBSERVED = frozenset({"forecast", "other", "temperature"})

SPAN = (
    r"(?:(?:for|in|over|during) )?(?:the )?(?:(?:last|past|previous|prev\.?) ?(?:\d\d? ?h(?:ou)?r?s?\b|day\b|watch\b)"
    r"|24 ?h(?:ou)?r?s?\b)"
)
"""A pattern for the time that a value covers. Its number is no value."""

_ASIDES = re.compile(
    rf"(?<!next )\b(?:{SPAN}|(?:since|from) (?:last|previous|prev\.?)(?: noon)?(?: report)?|noon[- ]to[- ]noon|if any"
    r"|current(?= (?:pos|lat|lon|weather|heading|course|date|time))|present(?:ly)?|to-?day(?:'?s)?|daily|day's|this|now"
    r"|encountered|experienced|prevailing|logged|recorded|steered|made(?! good)|wx|met|rpt|info|is|was|on|for|as|abt"
    r"|about|approx|conditions?(?<!sea condition)(?<!sea conditions)|inclinometer|clinometer|(?:16|32|8) points|each side|either side|one side|coming|during|making|noted|readings?|estimate|bridge|over(?= day|night)|experience|seen"
    r"|(?:transport|carrying|reporting|towing)(?= vessel| ship))"
    r"\b",
    re.IGNORECASE,
)
_AT_TIMES = re.compile(r"\b(?:occ(?:asional(?:ly)?|l?y|l)?|at times|up ?to|peak(?:s|ing)|reaching)\b", re.IGNORECASE)
_OF_THE_AIR = re.compile(r"\b(?:air|(?:dry|wet) bulb)\b", re.IGNORECASE)
_CLUTTER = re.compile(
    r"\W*(?:vis(?:ibility)?|baro\w*|pressure|clouds?|sky|dist(?:ance)?|dtg|dmg|run|miles|rob|rpm|slip|dra(?:f|ugh)t|gm"
    r"|cons(?:umption|umed)?|[a-z]{0,4}fo|(?:ls)?m[gd]o|fw|humidity|steaming|voy(?:age)?|master|captain|cargo|flag|owners?"
    r"|charterers?|operator|report|status|signature|project|client|job|fuel|bunkers?|.* (?:no|number)(?=\.?$))\b",
    re.IGNORECASE,
)
_SURELY_NOT_OBSERVED = re.compile(
    r"forecast|fcst|outlook|expect|predict|planned|tomorrow|next \d|charter ?-?party|\bc/?p\b|warranted|limits?\b|allow|permi"
    r"|criteria|good weather|^\W*design",
    re.IGNORECASE,
)
_SLASHED_WORD = re.compile(
    r"\b(?:m/s|m/sec|km/hr?|n/s|e/w|m/?v|c/p|w/(?=dir|force|speed)|h ?1/3|[dmy]+/[dmy]+/[dmy]+)\b|\+/-", re.IGNORECASE
)
_BOTH_SIDES = re.compile(r"\bp ?[/&] ?s\b", re.IGNORECASE)
_JOINT = re.compile(r"[/,&]|\band\b| \+ ", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_OF_THE_SUBJECT = WEATHER - {"gust", "bft", "douglas"} | {"total", "first", "second", "measured", "instrument"}
_OF_THE_SUBJECT |= {"true", "relative", "apparent"}
_STATISTICS = frozenset({"max", "peak", "mean", "significant", "gust"})
_ASPECTS = frozenset({"direction", "height", "period", "speed", "force", "state", "angle"})
_MANNERS = frozenset({"side", "true", "relative", "apparent", "single", "double", "towards", "first", "second"})
_OF_A_SCALE = frozenset({"bft", "gust", "douglas"})
_OF_A_CLOCK = frozenset({"utc", "local"})
_NAMING = _ASPECTS | UNITS | _STATISTICS | WAY


@lru_cache(maxsize=20_000)
def label_terms(label: str) -> Terms:
    """As for a header, without words such as "last 24 hours", which change nothing."""
    text = _ASIDES.sub(" ", plain(label[:200]).replace("\u2019", "'"))
    return terms_in(_AT_TIMES.sub("max", _OF_THE_AIR.sub("temperature", text)))


def names_clutter(label: str) -> bool:
    """Whether it starts like one of the many things in a noon report that are not read."""
    return bool(_CLUTTER.match(label))


def heads_no_observations(heading: str) -> bool:
    """Whether what stands under it is a forecast, a limit or the like. A company may be called "Orca Design"."""
    terms = label_terms(heading)
    is_title = re.search(r"noon|daily|report (?:and|to|for)", heading, re.IGNORECASE)
    return "forecast" in terms and not is_title and (UNKNOWN not in terms or bool(_SURELY_NOT_OBSERVED.search(heading)))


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
    return bool(terms) and terms <= _NAMING - WAY | _MANNERS and not has_subject(terms - _OF_A_SCALE)


def under(terms: Terms, heading: Terms) -> Terms:
    """A label with what a heading adds to it. Where they disagree, the label is right and the heading is another's."""
    if not has_subject(terms):
        if is_aspect(terms) and subject_of(heading) and interpret(narrowed := qualified(heading, terms)):
            return narrowed
        if terms and terms <= _OF_A_CLOCK | {"noon"} and heading & MOMENT:
            return terms | heading
        if terms and (
            terms | heading == {"name", "vessel"}
            or (heading <= UNITS | _STATISTICS and terms.isdisjoint(UNITS) and interpret(terms | heading))
        ):
            return terms | heading
        return terms
    if has_subject(heading - _OF_A_SCALE):
        is_kin = any(terms & kin and heading & kin for kin in (WAVES, MOTIONS))
        heading &= UNITS | {"double", "single", "max", "significant", "relative"} if is_kin else _OF_A_CLOCK
    if terms & _OF_A_CLOCK:
        heading -= _OF_A_CLOCK
    for joined in (
        terms | heading,
        terms | heading - UNITS,
        *([terms - UNITS | heading] if heading & _ASPECTS else []),
    ):
        if interpret(joined) and (terms.isdisjoint(_ASPECTS) or aspect_of(joined) == aspect_of(terms)):
            return joined
    return terms


@lru_cache(maxsize=20_000)
def slots_of(label: str) -> tuple[Terms, ...]:
    """The terms of each value that a label announces: two for "Max roll/pitch (deg)", and one for most."""
    label = _BOTH_SIDES.sub("port/stbd", label[:200])
    hidden = _SLASHED_WORD.sub(lambda word: word[0].replace("/", "\0"), label)
    # In "Sea height, m" the comma parts nothing.
    named, _, last = hidden.rpartition(",")
    if named and _terms(last) and _terms(last) <= UNITS | _OF_A_CLOCK | _MANNERS | _STATISTICS:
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
