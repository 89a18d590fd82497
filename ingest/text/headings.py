"""The headings of columns: their words, their units, and the forms in which they are compared."""

import re
from collections.abc import Collection
from functools import lru_cache

from ...models.core.units import unit_named
from .units import unit_pattern

_UNITS_OF_KEYS = ("m", "s", "deg", "kn", "t", "m/s", "m/s2", "rad/s")
_SIGNS = str.maketrans({"°": " deg ", "º": " deg ", "²": "2", "³": "3", "⁴": "4", "^": None})


def word(pattern: str) -> re.Pattern[str]:
    """The pattern as a whole word, in any case. Underscores and digits part words, as in `hs_m` and `4ft`."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.IGNORECASE)


def heading_words(heading: str) -> list[str]:
    """The words in lower case, without punctuation: "Inertia (m^4)" gives "inertia" and "m4"."""
    return re.findall(r"[^\W_]+", heading.casefold().translate(_SIGNS))


def split_unit(heading: str, among: Collection[str]) -> tuple[str, str | None]:
    """The heading without the unit that ends it, and that unit's symbol. None where none of `among` ends it."""
    for found in unit_pattern(*among).finditer(heading):
        if not heading_words(heading[found.end() :]):
            return heading[: found.start()], unit_named(found[0], among)
    return heading, None


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """A heading in the form of Hindsea's keys: "Hs (metres)" is hs_m, and "Omega [rad/sec]" is omega_rad_s."""
    name, unit = split_unit(heading[:200], _UNITS_OF_KEYS)
    return "_".join(heading_words(f"{name} {'ms2' if unit == 'm/s2' else unit or ''}"))


@lru_cache(maxsize=4096)
def squeezed(heading: str) -> str:
    """A heading without its case, spaces and punctuation, as the names of a fixed format are compared."""
    return re.sub(r"[\W_]", "", heading.casefold())


def label_key(heading: str) -> str:
    """A heading without its case and extra spaces, as it is compared with those that a mapping names."""
    return " ".join(heading.casefold().split())
