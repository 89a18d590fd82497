"""What the lines above a series' headings say: its site, its zone, its mark for no value, and what its columns are."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from ...sheets import Row
from ...text.dates import read_zone
from ...text.headings import word
from ...text.numbers import log_number, plain

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = (
    rf"(?P<degrees>[-+]?{_NUMBER})(?:(?:\s*(?:°|deg\w*)\s*|\s+(?=[\d.,' \"]+[NSEW]\b))(?:(?P<minutes>{_NUMBER})\s*'?\s*"
    rf"(?:(?P<seconds>{_NUMBER})\s*\"?)?)?)?"
)
_SIDES = {"latitude": ("N", "north", "S", "south"), "longitude": ("E", "east", "W", "west")}
_LABELS = {"latitude": "lat(?:itude)?", "longitude": "lon(?:g|gitude)?"}
_BETWEEN = r"\.?(?P<unit>\s*[(\[][^)\]]*[)\]])?[\s:=|]*"

_ZONE_LABEL = re.compile(r"(?:time[ _]?zone|times?(?: are| is)?(?: given)? in|times?(?: are|:))[\s:=|]*(.+)", re.I)
_OFFSET = re.compile(r"(?<![a-z])(?:utc|gmt) ?[-+] ?\d[\d:.]*", re.IGNORECASE)
_OFFSET_SECONDS = re.compile(r"utc_offset_seconds[\s:=|]*([-+]?\d+)", re.IGNORECASE)
_UTC = word("utc|gmt|z|zulu|ut")
_LOCAL = word(
    r"local|lt|lst|ldt|[a-z]{1,2}[sd]t(?<!last)(?<!cast)(?<!test)(?<!west)(?<!east)|[cew]est|[cew]et|[a-z]+/[a-z_]+"
)
_NO_ZONE = re.compile(r"date ?/ ?time|[ymd]+/[ymd/]+", re.IGNORECASE)
_ZONES_H = {"aest": 10, "acst": 9.5, "awst": 8, "nzst": 12, "jst": 9, "kst": 9, "hkt": 8, "sgt": 8, "sast": 2}
"""Those whose letters mean one offset, all year and everywhere."""
_NO_VALUE = re.compile(rf"(?:missing|no[ _]?data|fill|absent|null)\D{{0,30}}?(-?{_NUMBER})(?![\d%]| ?%)", re.IGNORECASE)


def counts_backwards(kind: str, text: str) -> bool:
    """Whether words beside a latitude say that it is to the south, or a longitude to the west.

    "N/S" and "west negative" leave it to the figure's sign.
    """
    up, down = (f"(?:{letter}|{side})" for letter, side in (_SIDES[kind][:2], _SIDES[kind][2:]))
    if word(rf"{down}\W+(is |are )?positive|positive\W+(to the )?{down}").search(text):
        return True
    return bool(word(down).search(text)) and not word(f"{up}|neg(ative)?|minus|ve").search(text)


class Preamble:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.lines = [plain(" | ".join(filter(None, row.cells))).lstrip("#%!* |") for row in rows]
        # Open-Meteo has a row of keys over a row of values, and another row for each further site.
        self.keyed = [
            f"{key}: {value}"
            for above, below in pairwise(rows)
            if len(above.cells) == len(below.cells) and not any(map(log_number, above.cells))
            for key, value in zip(above.cells, below.cells, strict=True)
            if log_number(value) is not None
        ]
        self._texts = [*self.keyed, *(line.replace(" | ", " ") for line in self.lines)]

    @property
    def text(self) -> str:
        return "\n".join(self._texts)

    def coordinate(self, kind: str) -> float:
        """The site's latitude or longitude, NaN if it is not stated."""
        up, upward, down, downward = _SIDES[kind]
        side = rf"\s*(?P<side>(?i:{upward}|{downward})|{up}|{down})\b"
        labelled = rf"(?<![a-z])(?i:{_LABELS[kind]}){_BETWEEN}{_ANGLE}(?:{side})?"
        for pattern in (labelled, rf"(?<![\w.]){_ANGLE}{side}"):
            for found in filter(None, (re.search(pattern, text) for text in self._texts)):
                degrees, minutes, seconds = (
                    log_number(found[key] or "0") or 0 for key in ("degrees", "minutes", "seconds")
                )
                size = abs(degrees) + minutes / 60 + seconds / 3600
                said = found["side"] or found.groupdict().get("unit") or ""
                is_negative = found["degrees"].startswith("-") or counts_backwards(kind, said)
                if size <= (90 if kind == "latitude" else 360):
                    return round(-size if is_negative else size, 4)
        return math.nan

    def zone(self, headings: str) -> tuple[float, str]:
        """The hours ahead of UTC, and the words that say so. NaN for a zone whose offset they leave open."""
        if _UTC.search(headings) and not _OFFSET.search(headings):
            return 0, headings
        if seconds := _OFFSET_SECONDS.search(self.text):
            return int(seconds[1]) / 3600, seconds[0]
        labelled = [found[1] for found in map(_ZONE_LABEL.search, self._texts) if found]
        for text in (_NO_ZONE.sub("", headings), *labelled, *_OFFSET.findall(self.text)):
            if offset := _OFFSET.search(text) or re.fullmatch(r"[-+]\d[\d:]*", text.strip()):
                return read_zone(offset[0].rstrip(".:"))[0], text
            if named := word("|".join(_ZONES_H)).search(text):
                return _ZONES_H[named[0].casefold()], text
            if _UTC.search(text):
                break
            if _LOCAL.search(_NO_ZONE.sub("", text)):
                return math.nan, text
        return 0, ""

    @property
    def marks(self) -> list[float]:
        """The numbers that stand for no value. Only nines and negatives: "missing: 12" is a count."""
        stated = (found[1] for found in _NO_VALUE.finditer(self.text))
        return [log_number(text) or 0 for text in stated if re.fullmatch(r"-.*|9[9.,]*90*", text)]

    def legend(self, name: str) -> str:
        """What a line such as "hs: significant wave height (m)" says of a column."""
        entry = re.compile(
            rf"(?:(?:col\w*\.? ?)?\d+\W+)?{re.escape(name)}(?![\w/])[\s:=|;,-]*(.*[a-z].*)", re.IGNORECASE
        )
        found = next(filter(None, map(entry.fullmatch, self.lines)), None) if name else None
        return re.split(r"[;,|]\s*\S+\s*[:=]", found[1])[0].replace(" | ", " ") if found else ""
