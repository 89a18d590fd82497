"""Text that another program printed: its lines, and its numbers as Fortran writes them."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from ...models.core.errors import InputError
from ...models.core.units import FOOT_M, GRAVITY_MS2
from ..encodings import as_text, is_text
from ..files import Source

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][-+]?\d+)?"
COPY_AGAIN = "The file is damaged or cut short: copy or export it again."

# A full field leaves no space before the next number's sign; an exponent of three digits leaves none for its E.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d+\.)")
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3}$)")
_LENGTH_UNITS_M = (1.0, 0.01, 0.001, FOOT_M, FOOT_M / 12)


@dataclass(frozen=True)
class Printout:
    name: str
    text: str

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def place(self, index: int) -> str:
        return f"{self.name} line {index + 1}"

    def numbers(self, index: int, *counts: int) -> list[float]:
        """The numbers on a line, which must have one of `counts` of them."""
        words = _TOUCHING.sub(" ", self.lines[index]).split()
        if len(words) not in counts:
            expected = " or ".join(map(str, counts))
            raise InputError(f"{self.place(index)}: there are {len(words)} values, not {expected}. {COPY_AGAIN}")
        return [number(word, self.place(index)) for word in words]

    def check_last_number(self) -> None:
        """Refuse a file that stops inside its last number, where 0.12E-05 would be read as 0.12."""
        words = self.lines[-1].split()
        if len(words) > 1 and "E" in words[-2].upper() and not re.search(r"[-+]\d\d+$", words[-1]):
            raise InputError(f'{self.place(len(self.lines) - 1)}: it stops at "{words[-1][:40]}". {COPY_AGAIN}')

    def stated(self, label: str, count: int = 1) -> list[float] | None:
        """The numbers that follow the first match of the pattern `label`, however it is spaced, on its line."""
        pattern = label.replace(" ", " +") + r"[ \t.:=(]*?" + r"[ \t,]*".join([rf"({NUMBER})(?![\d.])"] * count)
        match = re.search(pattern, self.text, re.IGNORECASE)
        return [number(word, self.name) for word in match.groups()] if match else None

    def value(self, label: str) -> float | None:
        return numbers[0] if (numbers := self.stated(label)) else None


def read_printout(source: Source) -> Printout:
    content = source.path.read_bytes()
    text = as_text(content, source.name) if is_text(content) else content.decode("latin-1")  # or a workbook
    return Printout(source.name, re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a"))


def number(word: str, place: str) -> float:
    try:
        value = float(word)
    except ValueError:
        spelt = _BARE_EXPONENT.sub("E", word.upper().replace("D", "E"))
        value = float(spelt) if re.fullmatch(NUMBER, spelt) else math.nan
    if not math.isfinite(value):
        raise InputError(f'{place}: "{word[:40]}" is not a number. Check the run, then copy or export the file again.')
    return value


def length_unit_m(gravity: float, place: str) -> float:
    """The unit of length of a run, which shows in its value of g."""
    for unit in _LENGTH_UNITS_M:
        if math.isclose(gravity * unit, GRAVITY_MS2, rel_tol=0.03):
            return unit
    raise InputError(f"{place}: gravity is {gravity:g}, which is not g in m, cm, mm, ft or in. Run it in one of those.")
