"""Running text as phrases, each some words and then their figures: "wind SW 7, sea 3 m" has two."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ....text.dates import MONTH
from ....text.patterns import deferred
from ....text.units import SCALES, compass_degrees
from ..fields import UNITS
from ..vocabulary import UNKNOWN, terms_in
from .labels import SPAN, label_terms

CLASS_WORDS = frozenset(word for scale in SCALES.values() for name in scale.class_names for word in name.split())
CLASS_WORDS = CLASS_WORDS - {"air"} | {"mod", "airs", "heavy", "heavily", "low", "long", "short", "moderately", "easy"}
NO_BEARING = frozenset({"var", "vrb", "vrbl", "variable", "confused", "conf"})
NOTHING = frozenset({"nil", "none", "n/a", "na", "calm", "flat", "zero"})
OTHER_UNITS = frozenset({"c", "%", "nm", "miles", "km", "hpa", "mb", "mbar", "mt", "t", "rpm", "kw", "h", "hrs"})
OFF_THE_BOW = frozenset({"bow", "beam", "quarter", "ahead", "astern", "following"})
SIDES = frozenset({"p", "ps", "port", "sb", "stbd", "starboard"})

_NUMBERED_LABELS = (
    rf"(?<![\w.,]){SPAN}(?![\w.,]*\d)",
    r"\b(?:swell ?[12]\b(?![.,]\d| ?(?:m|ft|met|feet|[-/])| *$)|[12](?:st|nd)(?= swell)|hm0|h ?1/3|10[- ]?min\b)",
    r"\((?:(?:utc|gmt) ?[-+] ?[\d:.]+|0 ?- ?\d+)\)(?= *[:=])",
)
"""Parts of a label whose figures are no value."""
_TOKEN = deferred(
    rf"{'|'.join(_NUMBERED_LABELS)}|(?P<figure>\.?\d+(?:[.,:]\d+)*)"
    r"|(?P<word>m/s(?:ec)?|km/hr?|n/a|[^\W\d_]+(?:'[a-z]+)?|%)",
    re.IGNORECASE,
)
_MONTH = re.compile(rf"{MONTH}|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?")
_AFTER_A_FIGURE = OTHER_UNITS | {"z", "utc", "gmt", "lt", "smt", "local", "st", "nd", "rd", "th", "am", "pm", "true"}
_AFTER_A_FIGURE |= {"g", "rel", "min", "ly", "off", "hours"}
_BETWEEN_FIGURES = frozenset({"to", "by", "x", "and"})
_BEFORE_A_FIGURE = frozenset({"f", "bf", "bft", "beaufort", "ss", "dss", "zd"})
_CLAUSE_END = deferred(r";|,(?!\d)|(?<!\d),|\.(?= )| / |[()]")


class Token(NamedTuple):
    start: int
    end: int
    is_value: bool


class Phrase(NamedTuple):
    label: str
    value: str
    start: int


def is_unit(word: str) -> bool:
    return len(terms := terms_in(word)) == 1 and terms <= UNITS


def has_figure(text: str) -> bool:
    return any(map(str.isdigit, text))


def tokens_of(text: str) -> list[Token]:
    """The words and figures. A value is a figure, a compass point or a class, with the units that follow it."""
    found = list(_TOKEN.finditer(text))
    words = [(match["word"] or "").lower() for match in found]
    figures = [bool(match["figure"]) for match in found]
    # "12 port 14 stbd" has its sides after the figures, and "port 12 stbd 14" before them.
    sides_follow = any(figures[: next((index for index, word in enumerate(words) if word in SIDES), 0)])
    has_latitude = any(word.startswith("lat") for word in words)
    tokens: list[Token] = []
    for index, (match, word) in enumerate(zip(found, words, strict=True)):
        follows = bool(tokens) and tokens[-1].is_value and not text[tokens[-1].end : match.start()].strip(" °'.([")
        following, before_figure = "".join(words[index + 1 : index + 2]), any(figures[index + 1 : index + 2])
        if not word or (word == "long" and has_latitude):
            is_value = figures[index]
        elif word in SIDES:
            is_value = (follows and sides_follow) or following in OFF_THE_BOW
        elif word in OTHER_UNITS - {"t", "c"}:
            is_value = follows and figures[index - 1] and not (word == "rpm" and before_figure)
        else:
            is_value = _is_value(word, following, follows, before_figure)
        tokens.append(Token(match.start(), match.end(), is_value))
    return tokens


def _is_value(word: str, following: str, follows_value: bool, before_figure: bool) -> bool:
    if _stands_for_figure(word):
        return not terms_in(following) & {"height", "period"} if word == "sw" else True
    if word in _BETWEEN_FIGURES:
        return follows_value and (before_figure or _stands_for_figure(following))
    return (word in _BEFORE_A_FIGURE and before_figure) or (
        follows_value and (word in _AFTER_A_FIGURE or is_unit(word))
    )


def _stands_for_figure(word: str) -> bool:
    known = word in CLASS_WORDS or word in NO_BEARING or word in NOTHING or word in OFF_THE_BOW
    return known or bool(word and (compass_degrees(word) is not None or _MONTH.fullmatch(word)))


def phrases_of(text: str) -> list[Phrase]:
    """A phrase may lack its label, or its value. In "3 m sea, 14 deg max" the labels follow their figures."""
    tokens, phrases = tokens_of(text), []
    for clause in _clauses(text, tokens):
        runs = _runs(clause)
        if len(runs) > 1 and runs[0][0].is_value and not runs[-1][0].is_value:
            pairs = [(label, value) for value, label in zip(runs[::2], runs[1::2], strict=True)]
        else:
            runs = [[], *runs] if runs[0][0].is_value else runs
            pairs = list(zip(runs[::2], [*runs[1::2], []], strict=False))
        for label, value in pairs:
            start = min(run[0].start for run in (label, value) if run)
            if label or not phrases or not phrases[-1].value:
                phrases.append(Phrase(_words(text, label), _figures(text, value), start))
            else:
                joint = text[max(clause[0].start - 3, 0) : clause[0].start]
                joined = f"{phrases[-1].value} {'/' if '/' in joint else ','} {_figures(text, value)}"
                phrases[-1] = phrases[-1]._replace(value=joined)
    return phrases


def _clauses(text: str, tokens: list[Token]) -> Iterator[list[Token]]:
    """The tokens, parted at the punctuation after a value or an unknown word. The stop in "Max. roll" parts nothing."""
    clause: list[Token] = []
    for token in tokens:
        if clause and _ends_clause(text, clause, token):
            yield clause
            clause = []
        clause.append(token)
    if clause:
        yield clause


def _ends_clause(text: str, clause: list[Token], following: Token) -> bool:
    if not (mark := _CLAUSE_END.search(text, clause[-1].end, following.start)):
        return False
    if any(token.is_value for token in clause):
        return True
    is_unknown = UNKNOWN in label_terms(text[clause[0].start : clause[-1].end])
    return mark[0] in ",;." and is_unknown and not following.is_value


def _runs(tokens: list[Token]) -> list[list[Token]]:
    runs: list[list[Token]] = []
    for token in tokens:
        if runs and runs[-1][0].is_value == token.is_value:
            runs[-1].append(token)
        else:
            runs.append([token])
    return runs


def _words(text: str, run: list[Token]) -> str:
    if not run:
        return ""
    words = text[run[0].start : run[-1].end]
    return words + ")" if words.count("(") > words.count(")") else words


def _figures(text: str, run: list[Token]) -> str:
    """With a sign before them, and a mark such as that of degrees after them."""
    if not run:
        return ""
    start, end = run[0].start, run[-1].end
    sign = re.search(r"(?:(?<!\w)[-+]|\+/- ?|[±<>~] ?)$", text[max(start - 5, 0) : start])
    mark = re.match(r" ?[°'\"+]*", text[end:])
    return f"{sign[0] if sign else ''}{text[start:end]}{mark[0] if mark else ''}".strip()
