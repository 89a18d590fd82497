"""Why a verdict is unknown, and what would settle it, in words."""

from collections.abc import Mapping

import numpy as np

from ...models.core.arrays import Bools, Ints
from ...models.core.results import Quantity
from ...models.logs.columns import TIME
from ...models.logs.flags import FLAGS, LEFT_OUT
from .logbook import Logbook
from .values import Cause, Labels

LOW_COVERAGE = "The log covers too few of the hours at sea. Add the reports of the missing days."
HIGHEST_SEA = "The log lacks what is needed to calculate it in the highest sea. Add that report's wind and motions."
IN_ONE_CONDITION = (
    "It cannot be calculated in one of her loading conditions. Give that change what the voyage's warnings name."
)
BETWEEN_REPORTS = "It is beyond its limit in a loading condition in which she made no report. Check when that held."
UNKNOWN_HOURS = (
    "For some of its hours neither the log nor the climate gives it. Add their reports or the sensor's records, and "
    "any input that the voyage's warnings name."
)
NO_PREDICTION = (
    "There is no design value to judge it by. Give the voyage an approved one, or the route and the loading "
    "condition that it follows from."
)
NO_CLIMATE = (
    "There is no design value to judge it by, since some hours of the route have no climate. Add an area of your own "
    "there, with its waves and wind, or state the value under [design]."
)
NO_LIMIT = "There is no limit to judge it by. Give its allowable in the voyage's file."
NOTHING_TO_LIMIT = (
    "Nothing gives this quantity, or this item of it. Check its name under [limits], and give the loading condition "
    "and the section that it follows from."
)

_NOTHING_TO_CALCULATE_FROM = {
    "waves": "It cannot be calculated from the log. Log the waves and the wind, and give any input that the voyage's "
    "warnings name.",
    "wind": "It cannot be calculated from the log. Log the wind, and give any input that the voyage's warnings name.",
    "condition": "It needs a report from the sea, and any input that the voyage's warnings name.",
    "roll_period": "No logged roll is known to be resonant, and any other period says nothing of KG. Log the periods "
    "of the roll and the waves when she rolls heavily.",
}
CAUSES = {
    Cause.NOT_AT_ONE_TIME: "Nothing shows what else was met at that very time. Log the waves with the motions and "
    "the wind, and state the zone of every log.",
    Cause.NO_HEADING: "That is at the worst heading, since the report does not tell how she met the waves. Log their "
    "direction and period, with her heading and speed, or measure the acceleration.",
    Cause.NO_WIND_DIRECTION: "That is with the wind from the worst direction. Log its direction and her heading.",
    Cause.SHORT_RECORD: "The sensor recorded too little of that sea to overrule the calculation. Send a longer record.",
    Cause.HIGH_MEAN: "The logged mean is beyond it, and no largest value confirms that. Log the largest, or say in "
    "the header that the column holds it.",
    Cause.NO_DIRECTION: "That is at the heading with the lowest limit, since the report does not tell how she met the "
    "waves. Log their direction and her heading.",
    Cause.NO_PERIOD: "The report has no period of the motion, or a shorter one than any that the limit is given for. "
    "Log the period, or add it under [limits].",
    Cause.NOT_LOGGED: "That is the sum with the hours that no report covers, which are filled from the climate. Add "
    "the reports of the missing days.",
    Cause.NO_SIGNS: "That is if one of the sensor's axes points the other way. Give them as `positive` in [sensors].",
    Cause.NO_PLACE: "A sensor with no stated place read that much. Give its position under [sensors].",
}
_REMEDIES = {"from_class": "Ask the ship for the figure, and correct the log.", "unreadable": ""}
"""The remedies for flags that no override settles. The flag of an unreadable cell already gives one."""


def no_value(quantity: Quantity) -> str:
    if quantity.judged == "observed":
        return f"The log has no usable value of it. Log {quantity.observed}."
    return _NOTHING_TO_CALCULATE_FROM[quantity.rests_on]


def doubt_codes(causes: Ints, book: Logbook) -> np.ndarray:
    """For each of `QuantityValues.cause`, its flag's code or its own name."""
    codes, flagged = np.empty(len(causes), dtype=object), causes >= 0
    codes[flagged] = book.flags["code"].array.take(causes[flagged])
    for cause in Cause:
        codes[causes == cause] = cause.name.lower()
    return codes


def doubt_text(cause: int, book: Logbook) -> str:
    """Why a value is only possible, and what would settle it."""
    if cause < 0:
        return CAUSES[Cause(cause)]
    code, severity, detail = (book.flags[name].array[cause] for name in ("code", "severity", "detail"))
    sentences = [FLAGS[code].meaning, *([detail] if isinstance(detail, str) else [])]
    if code in _REMEDIES:
        sentences.append(_REMEDIES[code])
    elif severity in LEFT_OUT or code in ("low_total", "swell_copied", "other_column"):
        sentences.append("Correct the log, or accept or reject the value in overrides.toml.")
    return " ".join(sentences).strip()


def possibly_exceeded(quantity: Quantity, row: int, cause: int, book: Logbook) -> str:
    """The reason why one report may have exceeded, with its time and its place in the log."""
    time, file, part, line = (
        book.reports[name].array[row] for name in (TIME, "source_file", "source_part", "source_line")
    )
    if "kept_from" in book.reports and isinstance(version := book.reports["kept_from"].array[row], str):
        file = version
    source = ", ".join(each for each in (file, part, f"line {line}") if isinstance(each, str))
    when = "by" if quantity.summed else "on"
    text = f"It may have been exceeded {when} {time:%Y-%m-%d %H:%M} UTC ({source}). {doubt_text(cause, book)}"
    return " ".join(text.split())


def all_reasons(unknown: Bools, particular: list[tuple[int, str]], general: Mapping[str, Bools]) -> Labels:
    """For each cell that is `unknown`, its reasons, one to a line. A particular one is given with its cell."""
    kinds, which = np.unique(np.packbits(list(general.values()), axis=0, bitorder="little")[0], return_inverse=True)
    texts = ["\n".join(text for bit, text in enumerate(general) if kind >> bit & 1) for kind in kinds.tolist()]
    for cell, text in reversed(particular):
        texts.append(f"{text}\n{texts[which[cell]]}".rstrip())
        which[cell] = len(texts) - 1
    return Labels(np.where(unknown, which, -1), texts)
