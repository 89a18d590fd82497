"""Fields whose meaning depends on the columns beside them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...text.patterns import deferred
from .cell_values import MOTIONS
from .fields import APPARENT_RANK, BY_ITS_NEIGHBOUR, CONTINUED, PLACES, UNITS, HeaderField, field_of
from .vocabulary import terms_in

_SUBJECTS = {"wind": "wind", "sea": "sea", "swell": "swell", "swell2": "2nd swell", "total": "wave"}
_SUBJECTS |= {motion: motion for motion in MOTIONS}
_ASPECTS = frozenset({"direction", "height", "period", "speed", "force"})
_SIDE = re.compile(r"(?<![^\W_])(?<!['\u2019/-])(?i:[ps]|port)(?![^\W_]|[/-])|(?<=[a-z]{3})[PS](?![a-z])")
_OF_THE_AIR = deferred(r"air|(?:dry|wet)(?: bulb)?", re.IGNORECASE)
_OF_THE_ENGINE = deferred(r"rpm|\b(?:prop|cpp|engine|slip)", re.IGNORECASE)
_OF_THE_CURRENT = re.compile(r"\b(?:curr|set\b|tid(?:e|al)\b)", re.IGNORECASE)


def in_context(fields: Sequence[HeaderField | None], labels: Sequence[str]) -> list[HeaderField | None]:
    """Fields whose meaning depends on the other columns."""
    settled = _after_their_subjects(fields, labels)
    for index, field in enumerate(settled):
        if field and field.target == CONTINUED:
            settled[index] = _continuing(field, settled[:index], fields[index + 1 : index + 2])
    settled = _with_sides_of_roll(settled, labels)
    targets = {field.target for field in settled if field}
    from_hindsea = bool({"flags", "source_line", "total_height_m"} & set(labels))
    has_swell = any(target.startswith("swell") for target in targets)
    has_sea = any(field and field.target == "sea_height_m" and field.unit != "douglas" for field in settled)
    totals = [field for field in settled if field and field.target == "total_height_m"]
    has_total = any(field.says("total", "significant") and not field.is_measured for field in totals)
    # With no sea or swell of their own, the crew's waves would only fill the instrument's gaps.
    crowded_out = any(field.is_measured for field in totals) and not has_swell and "sea_height_m" not in targets
    crowded_out = crowded_out and not all(field.is_measured for field in totals)
    is_numbered = any(field and field.target == "vessel" and field.says("imo") for field in settled)
    is_named = any(field and field.target == "vessel" and field.rank <= 0 for field in settled)
    for index, field in enumerate(settled):
        if field is None and is_numbered and not is_named and labels[index].lower() == "name":
            settled[index] = HeaderField("vessel")
        if field is None or field.mapped:
            continue
        if labels[index] == "wave_height_m" and from_hindsea:
            settled[index] = HeaderField("ignore")
        elif field.target.startswith("total") and not field.is_measured:
            # Beside a swell, "wave" is the wind sea, as in WMO's forms.
            is_sea = has_swell and not has_sea and not has_total and not field.says("total", "swell")
            if is_sea or (crowded_out and field.target == "total_height_m"):
                settled[index] = replace(field, target=field.target.replace("total", "sea"))
        elif _is_superfluous(field, targets) or _is_something_else(field, index, settled, labels):
            settled[index] = None
    return _with_apparent_speeds(settled)


def _with_sides_of_roll(fields: list[HeaderField | None], labels: Sequence[str]) -> list[HeaderField | None]:
    """The P and S of "Roll max P" and "Roll max S" are sides. An S with no such twin, and no degrees, is a second."""
    sided = {index: _SIDE.sub(" port ", label) for index, label in enumerate(labels) if _SIDE.search(label)}
    for index, label in sided.items():
        own, field = fields[index], field_of((label,))
        if field and field.target.startswith("roll") and not (own and (own.mapped or own.says("side"))):
            twins = [other for other in sided.values() if terms_in(other) == terms_in(label)]
            if len(twins) > 1 or "s" not in terms_in(labels[index]) or field.unit:
                fields[index] = field
    return fields


def _with_apparent_speeds(fields: Sequence[HeaderField | None]) -> list[HeaderField | None]:
    """The fields, with a speed beside an apparent direction, or a gust beside an apparent speed, made apparent."""
    directions = {index: field for index, field in enumerate(fields) if field and field.target == "wind_from_deg"}
    speeds = [field for field in fields if field and field.target == "wind_speed_kn"]
    settled = list(fields)
    for target in ("wind_speed_kn", "wind_max_kn"):
        own = {index: field for index, field in enumerate(fields) if field and field.target == target}
        if any(field.is_apparent for field in own.values()):
            continue
        for index, field in own.items():
            if target == "wind_max_kn" and speeds:
                apparent = all(each.is_apparent for each in settled if each and each.target == "wind_speed_kn")
            else:
                beside = [directions[place] for place in (index - 1, index + 1) if place in directions]
                apparent = bool(directions) and all(each.says("apparent") for each in beside or directions.values())
            if apparent and not field.says("true"):
                terms = field.terms | {"apparent", BY_ITS_NEIGHBOUR}
                settled[index] = replace(field, terms=terms, rank=field.rank + APPARENT_RANK)
    return settled


def _continuing(
    field: HeaderField, earlier: Sequence[HeaderField | None], after: Sequence[HeaderField | None]
) -> HeaderField | None:
    before = earlier[-1] if earlier else None
    lettered = {each.target for each in earlier if each and each.says("hemisphere")} - {"position"}
    if before and before.target == "hour" and field.terms == {"min"}:
        return HeaderField("minute", before.terms - {"h"})
    if field.says("hemisphere") and not (before and before.target in PLACES and before.target not in lettered):
        before = after[0] if after else None
    return HeaderField(before.target, field.terms, rank=before.rank) if before and before.target in PLACES else None


def _is_superfluous(field: HeaderField, targets: set[str]) -> bool:
    """Whether it is a weekday beside a date, the hours run beside a time, or a place's name beside a latitude."""
    if field.target in ("year", "month", "day"):
        return "date" in targets
    if field.target in ("hour", "minute"):
        return "time" in targets
    return field.target == "position" and {"lat", "lon"} <= targets


def _after_their_subjects(fields: Sequence[HeaderField | None], labels: Sequence[str]) -> list[HeaderField | None]:
    """The fields, with a bare "Dir", "Speed" or "Period" given to the column before it: "Swell, Dir, Period"."""
    settled = list(fields)
    aspects = [terms_in(label) - UNITS - {"true"} for label in labels]
    leading: set[frozenset[str]] = set()
    for index, (own, aspect) in enumerate(zip(fields, aspects, strict=True)):
        if own is None and "min" in aspect:
            settled[index] = _least_of_a_motion(aspect, fields)
        if len(aspect) != 1 or not aspect <= _ASPECTS or (own and own.mapped) or aspect in leading:
            continue
        before = settled[index - 1] if index else None
        field = _aspect_of(before, labels[index], {"force"} in aspects[index : index + 2])
        if field is None and own is None:
            # In "Dir, Wind, Dir, Sea" each comes before its subject.
            leading.add(aspect)
        elif field and not any(other and other.target == field.target for other in settled):
            settled[index] = field
        elif index and _OF_THE_CURRENT.search(labels[index - 1]):
            settled[index] = None
    return settled


def _aspect_of(before: HeaderField | None, label: str, by_a_force: bool) -> HeaderField | None:
    """The field of a bare label after `before`. A force, and the direction before it, are always the wind's."""
    subject = _SUBJECTS.get(before.target.partition("_")[0]) if before and not before.mapped else None
    if before is None or subject is None or (by_a_force and subject != "wind"):
        return field_of((f"wind {label}",)) if "force" in terms_in(label) else None
    reference = "" if "true" in terms_in(label) else " ".join(before.terms & {"relative", "apparent"})
    return field_of((f"{reference} {subject} {label}",))


def _least_of_a_motion(terms: frozenset[str], fields: Sequence[HeaderField | None]) -> HeaderField | None:
    """The field of "Roll min" beside "Roll max", which may be the swing to the other side."""
    for field in fields:
        if field and field.target.startswith(MOTIONS) and field.terms - UNITS == terms - {"min"} | {"max"}:
            return replace(field, terms=field.terms - {"max"} | {"min"}, rank=field.rank + 1000)
    return None


def _is_something_else(
    field: HeaderField, index: int, fields: Sequence[HeaderField | None], labels: Sequence[str]
) -> bool:
    """Whether it may be an assisting tug, or is the sea's temperature beside the air's, or a propeller's pitch."""
    beside = [other for other in (index - 1, index + 1) if 0 <= other < len(labels)]
    if field.target == "vessel":
        return "tug" in labels[index].lower()
    if field.terms == {"sea"}:
        return any(_OF_THE_AIR.fullmatch(labels[other]) for other in beside)
    if field.terms - {"deg"} != {"pitch"}:
        return False
    among_motions = any((other := fields[place]) and other.target.startswith(MOTIONS) for place in beside)
    return not among_motions and any(_OF_THE_ENGINE.search(labels[other]) for other in beside)
