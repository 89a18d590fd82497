"""What each NMEA 0183 sentence says."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from .interval import ChannelKind
from .nmea_fields import (
    KNOTS_PER_LETTER,
    NAN,
    NUMBER,
    SentenceError,
    check_length,
    coordinate,
    knots,
    midnight_s,
    number,
    signed,
    time_of_day_s,
)
from .signal_names import signal_of

LAST_RESORT = re.compile(r"(?:HDG|HDM|VHW)$|\(.*(?:HEEL|TRIM)")
"""The sensors that give way to others: a magnetic compass, a speed log, and angles that may be damped."""

_TRANSDUCERS: dict[tuple[str, str, str], ChannelKind] = {
    ("A", "D", "roll"): "roll",
    ("A", "D", "pitch"): "pitch",
    ("D", "M", "heave"): "heave",
}
"""By XDR's type of transducer, its unit, and what its name means."""
_NOT_MEASURED = frozenset("NMS")
"""The modes of a fix that is not valid, entered by hand, or simulated."""
_GGA_NOT_MEASURED = (0, 7, 8)
_REDUCED, _INVALID = 1, 2

Sample = tuple[ChannelKind, float, float]


@dataclass(slots=True)
class Sentence:
    samples: list[Sample] = field(default_factory=list)
    time_of_day_s: float = NAN
    midnight_s: float = NAN
    """The date, in seconds since 1970."""
    void: bool = False
    """The sender marks its data as not valid."""
    fault: str = ""
    """Why one of its readings is left out, in the words of a warning."""
    transducers: Sequence[str] = ()
    """The name of each sample's, where the sentence gives them."""


class SentenceDecoder:
    """Decodes sentences in the order sent, since some give the quality or the variation for those that follow."""

    def __init__(self) -> None:
        self._quality = [0.0] * 4
        self._variation = NAN
        self._peak_holds = [NAN, NAN]
        self._decoders: dict[str, tuple[int, Callable[[list[str]], Sentence | None]]] = {
            "RMC": (9, self._rmc),
            "GGA": (6, self._gga),
            "GNS": (6, self._gns),
            "GLL": (4, self._gll),
            "ZDA": (4, _zda),
            "VTG": (6, _vtg),
            "VHW": (6, lambda fields: Sentence([("way", knots(fields[4:], "NK"), NAN)])),
            "HDT": (1, lambda fields: _heading(number(fields[0]))),
            "THS": (2, lambda fields: _heading(number(fields[0])) if fields[1] == "A" else Sentence(void=True)),
            "HDG": (5, self._hdg),
            "HDM": (1, lambda fields: self._hdg([fields[0], "", "", "", ""])),
            "MWV": (4, _mwv),
            "MWD": (6, self._mwd),
            "MDA": (18, lambda fields: self._mwd(fields[12:])),
            "VWR": (4, partial(_off_the_bow, "apparent_wind")),
            "VWT": (4, partial(_off_the_bow, "bow_wind")),
            "XDR": (4, _xdr),
            "HRM": (5, self._hrm),
            "PSXN": (1, self._psxn),
            "PASHR": (1, _pashr),
            "PRDID": (3, lambda fields: _attitude(pitch=fields[0], roll=fields[1], heading=fields[2])),
            "PFEC": (1, partial(_heading_pitch_roll, "GPatt", 1)),
            "PSAT": (1, partial(_heading_pitch_roll, "HPR", 2)),
            "PHTRO": (4, _phtro),
        }

    def decode(self, name: str, fields: list[str]) -> Sentence | None:
        """None for a sentence that holds nothing for Hindsea."""
        least, decoder = self._decoders.get(name if name[0] == "P" else name[2:], (0, None))
        check_length(fields, least)
        return decoder(fields) if decoder else None

    def _rmc(self, fields: list[str]) -> Sentence:
        day = fields[8]
        if day and not re.fullmatch(r"\d{6}", day):
            raise SentenceError(f'has "{day}" for a date')
        sentence = Sentence(time_of_day_s=time_of_day_s(fields[0]), midnight_s=midnight_s(day[:2], day[2:4], day[4:]))
        if self._fix(sentence, fields[2:6], valid=fields[1] == "A" and _NOT_MEASURED.isdisjoint(fields[11:12])):
            sentence.samples.append(("way", number(fields[6]), number(fields[7])))
            if fields[10:11] in (["E"], ["W"]) and NUMBER.fullmatch(fields[9]):
                self._variation = signed(fields[9], fields[10], "EW")
        return sentence

    def _gga(self, fields: list[str]) -> Sentence:
        sentence, quality = Sentence(time_of_day_s=time_of_day_s(fields[0])), number(fields[5])
        self._fix(sentence, fields[1:5], valid=quality > 0 and quality not in _GGA_NOT_MEASURED)
        return sentence

    def _gns(self, fields: list[str]) -> Sentence:
        """The mode has a letter for each system of satellites. A status of V only says that none is worked out."""
        sentence = Sentence(time_of_day_s=time_of_day_s(fields[0]))
        self._fix(sentence, fields[1:5], valid=not _NOT_MEASURED.issuperset(fields[5]) and fields[12:13] != ["U"])
        return sentence

    def _gll(self, fields: list[str]) -> Sentence:
        sentence = Sentence(time_of_day_s=time_of_day_s("".join(fields[4:5])))
        self._fix(sentence, fields[:4], valid=fields[5:6] != ["V"] and _NOT_MEASURED.isdisjoint(fields[6:7]))
        return sentence

    def _fix(self, sentence: Sentence, fields: list[str], *, valid: bool) -> bool:
        sentence.void = not valid
        if usable := valid and self._quality[0] != _INVALID:
            sentence.samples.append(
                ("position", coordinate(fields[0], fields[1], "NS"), coordinate(fields[2], fields[3], "EW"))
            )
        return usable

    def _hdg(self, fields: list[str]) -> Sentence:
        """Easterly deviation and variation add to the compass's reading. The last variation given holds."""
        if fields[3]:
            self._variation = signed(fields[3], fields[4], "EW")
        deviation = signed(fields[1], fields[2], "EW") if fields[1] else 0
        heading, fault = self._made_true(number(fields[0]) + deviation)
        return Sentence([("heading", heading, NAN)], fault=fault)

    def _mwd(self, fields: list[str]) -> Sentence:
        """The direction true and magnetic, and the speed in knots and m/s, each with its letter. MDA ends the same."""
        direction, fault = (number(fields[0]), "") if fields[0] else self._made_true(number(fields[2]))
        return Sentence([("wind", knots(fields[4:], "NM"), direction)], fault=fault)

    def _made_true(self, magnetic: float) -> tuple[float, str]:
        """The true direction, and the sentence's `fault`."""
        if math.isnan(self._variation) and not math.isnan(magnetic):
            return NAN, "Magnetic directions left out, since no HDG or RMC gave the variation"
        return (magnetic + self._variation) % 360, ""

    def _hrm(self, fields: list[str]) -> Sentence:
        """An inclinometer's heel, its period, its last roll to port and to starboard, a status, and two peak holds.

        A peak hold may be days old, so it counts only when it rises.
        """
        if fields[4] != "A":
            return Sentence(void=True)
        sides = [abs(number(text)) for text in fields[2:4]]
        for side, text in enumerate(fields[5:7]):
            held = abs(number(text))
            if held > self._peak_holds[side]:
                sides[side] = max(held, sides[side])
            self._peak_holds[side] = held
        heel, period = number(fields[0]), number(fields[1])
        return Sentence([("roll", heel, 0), ("roll_sides", sides[0], sides[1]), ("roll_period", period, NAN)])

    def _psxn(self, fields: list[str]) -> Sentence | None:
        if fields[0] not in ("20", "23"):
            return None
        check_length(fields, 5)
        numbers = [number(text) for text in fields[1:5]]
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
        samples: list[Sample] = [
            (kind, value, float(quality == _REDUCED))
            for (kind, quality), value in zip(read, numbers, strict=True)
            if quality != _INVALID
        ]
        return Sentence(samples, void=not samples)


def _zda(fields: list[str]) -> Sentence:
    return Sentence(time_of_day_s=time_of_day_s(fields[0]), midnight_s=midnight_s(*fields[1:4]))


def _vtg(fields: list[str]) -> Sentence:
    if not _NOT_MEASURED.isdisjoint(fields[8:9]):
        return Sentence(void=True)
    return Sentence([("way", knots(fields[4:], "NK"), number(fields[0]))])


def _heading(degrees: float) -> Sentence:
    return Sentence([("heading", degrees, NAN)])


def _mwv(fields: list[str]) -> Sentence:
    """The angle is from the bow, whether the wind is relative (R) or has the ship's motion taken out (T)."""
    if fields[4:5] == ["V"] or not fields[2]:
        return Sentence(void=True)
    if fields[1] not in ("R", "T") or fields[3] not in KNOTS_PER_LETTER:
        raise SentenceError(f'has reference "{fields[1]}" and unit "{fields[3]}", not R or T and N, M, K or S')
    speed = number(fields[2]) * KNOTS_PER_LETTER[fields[3]]
    return Sentence([("apparent_wind" if fields[1] == "R" else "bow_wind", speed, number(fields[0]))])


def _off_the_bow(kind: ChannelKind, fields: list[str]) -> Sentence:
    """VWR and VWT: an angle to the right or the left, and the speed in three units."""
    return Sentence([(kind, knots(fields[2:], "NMK"), signed(fields[0], fields[1], "RL") % 360)])


@lru_cache(maxsize=256)
def _meaning(transducer: str) -> str:
    """Makers add to the names, as in M5_ROLL and PTCH#CAL."""
    named = signal_of(re.sub(r"#.*|^[A-Z]\d+_", "", transducer).replace("PTCH", "PITCH").replace("TRIM", "PITCH"))
    return named.signal if named else ""


def _xdr(fields: list[str]) -> Sentence | None:
    """Groups are found by their names, since some instruments put extra fields between them."""
    sentence, names = Sentence(), []
    for kind_of, value, unit, name in zip(fields, fields[1:], fields[2:], fields[3:], strict=False):
        if kind_of in ("A", "D") and (kind := _TRANSDUCERS.get((kind_of, unit, _meaning(name.upper())))):
            names.append(f" ({name.upper()})")
            is_number = NUMBER.fullmatch(value.strip())
            sentence.samples.append((kind, float(value) if is_number else NAN, 0))
            if value and not is_number:
                sentence.fault = "XDR sentences with one angle that is not a number"
    if sentence.fault and all(math.isnan(value) for _, value, _ in sentence.samples):
        raise SentenceError("has an angle that is not a number")
    sentence.transducers = names
    return sentence if names else None


def _attitude(*, roll: str, pitch: str, heading: str, heave: str = "", reduced: bool = False) -> Sentence:
    samples: list[Sample] = [("roll", number(roll), reduced), ("pitch", number(pitch), reduced)]
    if heave:
        samples.append(("heave", number(heave), reduced))
    return Sentence([*samples, ("heading", number(heading), NAN)])


def _pashr(fields: list[str]) -> Sentence | None:
    """Receivers also send other messages under this name, which start with a word.

    The last two fields are the aiding by satellites and the state of the inertial unit. For Applanix and Trimble alike,
    0 says that there is none. A state of 2 is Trimble's degraded solution.
    """
    if fields[0][:1].isalpha():
        return None
    check_length(fields, 6)
    aiding, inertial = [*fields[9:11], "", ""][:2]
    reduced = aiding == "0" or inertial == "2"
    sentence = _attitude(heading=fields[1], roll=fields[3], pitch=fields[4], heave=fields[5], reduced=reduced)
    sentence.time_of_day_s, sentence.void = time_of_day_s(fields[0]), inertial == "0"
    return sentence


def _heading_pitch_roll(message: str, first: int, fields: list[str]) -> Sentence | None:
    """One message of a maker's satellite compass, with its three angles from the field `first`."""
    if fields[0] != message:
        return None
    check_length(fields, first + 3)
    return _attitude(heading=fields[first], pitch=fields[first + 1], roll=fields[first + 2])


def _phtro(fields: list[str]) -> Sentence:
    """M is bow up, and T port up."""
    return Sentence([("pitch", signed(fields[0], fields[1], "MP"), 0), ("roll", signed(fields[2], fields[3], "TB"), 0)])
