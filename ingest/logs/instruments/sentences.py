"""What each NMEA 0183 sentence says. An empty field is NaN, never zero."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from ....models.core.units import DAY_S, KNOT_MS
from ...text.units import KNOTS_PER
from .interval import ChannelKind

NAN = math.nan

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-6]\d(?:\.\d*)?)")
_EPOCH = date(1970, 1, 1).toordinal()
_FIRST_GPS_YEAR = 1980
_KNOTS_PER = {"N": 1.0, "M": KNOTS_PER["m/s"], "K": KNOTS_PER["km/h"], "S": KNOTS_PER["mph"]}
_TRANSDUCERS: dict[str, ChannelKind] = {
    "ROLL": "roll",
    "HEEL": "roll",
    "PTCH": "pitch",
    "PITCH": "pitch",
    "TRIM": "pitch",
}
_REDUCED, _INVALID = 1, 2


class SentenceError(ValueError):
    """A sentence that cannot be used. The text completes "The sentence ..."."""


@dataclass(slots=True)
class Sentence:
    samples: list[tuple[ChannelKind, float, float]] = field(default_factory=list)
    time_of_day_s: float = NAN
    midnight_s: float = NAN
    """The date, in seconds since 1970."""
    void: bool = False
    """The sender marks its data as not valid."""
    partly_unreadable: bool = False
    """One of several independent readings could not be read."""
    sensor: str = ""


class SentenceDecoder:
    """Decodes sentences in the order sent, since PSXN,20 gives the quality of those that follow it."""

    def __init__(self) -> None:
        self._quality = [0.0] * 4
        self._decoders: dict[str, tuple[int, Callable[[list[str]], Sentence | None]]] = {
            "RMC": (9, self._rmc),
            "GGA": (6, self._gga),
            "GLL": (4, self._gll),
            "ZDA": (4, _zda),
            "VTG": (6, _vtg),
            "HDT": (1, lambda fields: Sentence([("heading", _number(fields[0]), NAN)])),
            "MWV": (4, _mwv),
            "MWD": (6, _mwd),
            "XDR": (4, _xdr),
            "PSXN": (1, self._psxn),
            "PASHR": (1, _pashr),
            "PRDID": (3, _prdid),
        }

    def decode(self, name: str, fields: list[str]) -> Sentence | None:
        """None for a sentence that holds nothing for Hindsea."""
        least, decoder = self._decoders.get(name if name[0] == "P" else name[2:], (0, None))
        _check_length(fields, least)
        return decoder(fields) if decoder else None

    def _rmc(self, fields: list[str]) -> Sentence:
        day = fields[8]
        if day and not re.fullmatch(r"\d{6}", day):
            raise SentenceError(f'has "{day}" for a date')
        sentence = Sentence(time_of_day_s=_time(fields[0]), midnight_s=_date(day[:2], day[2:4], day[4:]))
        if self._fix(sentence, fields[2:6], valid=fields[1] == "A" and fields[11:12] != ["N"]):
            sentence.samples.append(("way", _number(fields[6]), _number(fields[7])))
        return sentence

    def _gga(self, fields: list[str]) -> Sentence:
        sentence = Sentence(time_of_day_s=_time(fields[0]))
        self._fix(sentence, fields[1:5], valid=_number(fields[5]) > 0)
        return sentence

    def _gll(self, fields: list[str]) -> Sentence:
        sentence = Sentence(time_of_day_s=_time("".join(fields[4:5])))
        self._fix(sentence, fields[:4], valid=fields[5:6] != ["V"] and fields[6:7] != ["N"])
        return sentence

    def _fix(self, sentence: Sentence, fields: list[str], *, valid: bool) -> bool:
        sentence.void = not valid
        if usable := valid and self._quality[0] != _INVALID:
            sentence.samples.append(
                ("position", _degrees(fields[0], fields[1], "NS"), _degrees(fields[2], fields[3], "EW"))
            )
        return usable

    def _psxn(self, fields: list[str]) -> Sentence | None:
        if fields[0] not in ("20", "23"):
            return None
        _check_length(fields, 5)
        numbers = [_number(text) for text in fields[1:5]]
        if fields[0] == "20":
            self._quality = numbers
            return Sentence()
        _, height, bearing, tilt = self._quality
        read: tuple[tuple[ChannelKind, float], ...] = (
            ("roll", tilt),
            ("pitch", tilt),
            ("heading", bearing),
            ("heave", height),
        )
        samples: list[tuple[ChannelKind, float, float]] = [
            (kind, value, float(quality == _REDUCED))
            for (kind, quality), value in zip(read, numbers, strict=True)
            if quality != _INVALID
        ]
        return Sentence(samples, void=not samples)


def _zda(fields: list[str]) -> Sentence:
    return Sentence(time_of_day_s=_time(fields[0]), midnight_s=_date(*fields[1:4]))


def _vtg(fields: list[str]) -> Sentence:
    return Sentence(void=True) if fields[8:9] == ["N"] else Sentence([("way", _number(fields[4]), _number(fields[0]))])


def _mwv(fields: list[str]) -> Sentence:
    """The angle is from the bow, whether the wind is relative (R) or has the ship's motion taken out (T)."""
    if fields[4:5] == ["V"] or not fields[2]:
        return Sentence(void=True)
    if fields[1] not in ("R", "T") or fields[3] not in _KNOTS_PER:
        raise SentenceError(f'has reference "{fields[1]}" and unit "{fields[3]}", not R or T and N, M, K or S')
    speed = _number(fields[2]) * _KNOTS_PER[fields[3]]
    return Sentence([("apparent_wind" if fields[1] == "R" else "bow_wind", speed, _number(fields[0]))])


def _mwd(fields: list[str]) -> Sentence:
    speed = _number(fields[4]) if fields[4] else _number("".join(fields[6:7])) / KNOT_MS
    return Sentence([("wind", speed, _number(fields[0]))])


def _xdr(fields: list[str]) -> Sentence | None:
    """Groups are found by their names, since some instruments put extra fields between them."""
    sentence, names = Sentence(), []
    for kind_of, value, unit, name in zip(fields, fields[1:], fields[2:], fields[3:], strict=False):
        if kind_of == "A" and unit == "D" and (kind := _TRANSDUCERS.get(name.upper())):
            names.append(name.upper())
            if _NUMBER.fullmatch(value):
                sentence.samples.append((kind, float(value), 0))
            else:
                sentence.partly_unreadable |= bool(value)
    if sentence.partly_unreadable and not sentence.samples:
        raise SentenceError("has an angle that is not a number")
    sentence.sensor = f" ({', '.join(names)})"
    return sentence if names else None


def _pashr(fields: list[str]) -> Sentence | None:
    """Receivers also send other messages under this name, which start with a word."""
    if fields[0][:1].isalpha():
        return None
    _check_length(fields, 6)
    heading, roll, pitch, heave = (_number(fields[index]) for index in (1, 3, 4, 5))
    samples: list[tuple[ChannelKind, float, float]] = [("roll", roll, 0), ("pitch", pitch, 0), ("heave", heave, 0)]
    return Sentence([*samples, ("heading", heading, NAN)], time_of_day_s=_time(fields[0]))


def _prdid(fields: list[str]) -> Sentence:
    pitch, roll, heading = map(_number, fields[:3])
    return Sentence([("pitch", pitch, 0), ("roll", roll, 0), ("heading", heading, NAN)])


def _check_length(fields: list[str], count: int) -> None:
    if len(fields) < count:
        raise SentenceError(f"has {len(fields)} fields, and needs {count}")


def _number(text: str) -> float:
    text = text.strip()
    if _NUMBER.fullmatch(text):
        return float(text)
    return _refuse(text, "a number") if text else NAN


def _refuse(text: str, meant: str) -> float:
    raise SentenceError(f'has "{text[:30]}" for {meant}')


def _time(text: str) -> float:
    if match := _TIME.fullmatch(text):
        return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3])
    return _refuse(text, "a time") if text else NAN


def _date(day: str, month: str, year: str) -> float:
    if not (day + month + year).strip("0"):
        return NAN
    try:
        full = int(year) if len(year) == 4 else (int(year) - _FIRST_GPS_YEAR) % 100 + _FIRST_GPS_YEAR
        if len(year) in (2, 4) and _FIRST_GPS_YEAR <= full < 2200:
            return float((date(full, int(month), int(day)).toordinal() - _EPOCH) * DAY_S)
    except (ValueError, OverflowError):
        pass
    return _refuse(f"{day}/{month}/{year}", "a date")


def _degrees(text: str, side: str, sides: str) -> float:
    """From degrees and minutes written as one number."""
    if not text:
        return NAN
    degrees, minutes = divmod(_number(text), 100)
    value = degrees + minutes / 60
    if side not in tuple(sides) or minutes >= 60 or not 0 <= value <= (90 if sides == "NS" else 180):
        return _refuse(f"{text},{side}", "a position")
    return value if side == sides[0] else -value
