"""The units, amplitudes and directions that a title or a note states, each for the subjects that it names."""

import re
from collections.abc import Iterator

from ....models.logs.mapping import units_of
from .quantities import MOTIONS
from .vocabulary import ideas_in

_SUBJECT = r"(?:waves?|seas?|swells?|winds?|roll(?:ing)?|pitch(?:ing)?|heave|motions?)\b"
_SUBJECTS = rf"(?:{_SUBJECT}(?: (?:heights?|states?|speeds?|forces?|angles?))?(?:,? and | ?[,/&] ?| )?)*"
_IS = r"(?:\b(?:are|is|all|given|logged|recorded|reported|values)\b| )*"
_UNIT = re.compile(
    rf"\b(?=[a-z])({_SUBJECTS})(heights?|speeds?)?{_IS}(?:\bin |[:=] ?|(?<=heights )\()"
    r"([a-z/]+(?: per (?:second|hour))?)"
)
_AMPLITUDE = re.compile(rf"\b(?:(single|double)[- ]amplitudes?|peak.to.peak)(?=(?: of| for)? ({_SUBJECTS})|)")
_DENIAL = re.compile(r"(?:\bnot|\bnever|\bno|n't)\b[ a-z]*$")
_DIRECTIONS = [
    re.compile(pattern)
    for pattern in (
        rf"\b(?P<of>{_SUBJECTS})directions?{_IS}:? ?(?P<said>relative|true)\b",
        rf"\bdirections? of (?:the )?(?P<of>{_SUBJECTS}){_IS}:? ?(?P<said>relative|true)\b",
        rf"\b(?={_SUBJECT})(?P<of>{_SUBJECTS}){_IS}(?P<said>relative) to\b",
        rf"\b(?P<said>relative) (?P<of>{_SUBJECTS})directions\b",
    )
]
_WORD_BEFORE = re.compile(r"([a-z']+) $")
_HARMLESS = frozenset({"all", "and", "the", "note", "nb", "units", "observed", "significant", "ship", "ship's"})


def conventions_in(text: str) -> Iterator[tuple[str, str]]:
    """Keys of `LogSettings`, after a subject and a dot if they hold for that subject only."""
    text = text.lower()
    for found in _UNIT.finditer(text):
        if found[1] or (found[2] and _stands_alone(found)):
            yield from _units(ideas_in(found[1]), found[2] or "", ideas_in(found[3]))
    start = 0
    for found in _AMPLITUDE.finditer(text):
        before, start = re.split(r"[;\n]|\. ", text[start : found.start()])[-1], found.end()
        if not _DENIAL.search(before):
            motions = {motion for motion in MOTIONS if motion in before}
            if not motions and found[2]:
                motions, start = {motion for motion in MOTIONS if motion in found[2]}, found.end(2)
            yield from _for_each(motions, "amplitudes", found[1] or "double")
    for found in (found for pattern in _DIRECTIONS for found in pattern.finditer(text)):
        subjects = ideas_in(found["of"])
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
