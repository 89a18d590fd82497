"""How a result was found, declared where it is calculated: a formula with its figures, or a method in words.

A formula is printed as it is written, and is evaluated before that, so one that has drifted from its check shows.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .units import FOOT_M, GRAVITY_MS2, HOUR_S, LONG_TON_KG

CONSTANTS = {
    "g": (GRAVITY_MS2, f"{GRAVITY_MS2:g} m/s²"),
    "ft": (FOOT_M, f"{FOOT_M:g} m"),
    "LT": (LONG_TON_KG * GRAVITY_MS2, f"{LONG_TON_KG * GRAVITY_MS2 / 1000:.5g} kN"),
    "hour": (HOUR_S, f"{HOUR_S:g} s"),
}
"""What a formula may name beside its figures: in SI, and as it is printed."""

_FUNCTIONS = {"sqrt": np.sqrt, "sin": np.sin, "cos": np.cos, "atan": np.arctan, "abs": abs, "max": max, "min": min}

# Tonnes, metres and seconds give kilonewtons, so the printed figures go into a formula with no factor.
_ENDINGS = {
    "_ns2_m2": ("kN.s²/m²", 1e3),
    "_rad_s2": ("rad/s²", 1),
    "_n_m": ("kN/m", 1e3),
    "_kgm": ("t.m", 1e3),
    "_ms2": ("m/s²", 1),
    "_rad": ("deg", math.pi / 180),
    "_nm": ("kN.m", 1e3),
    "_kg": ("t", 1e3),
    "_pa": ("kPa", 1e3),
    "_m2": ("m²", 1),
    "_ms": ("m/s", 1),
    "_n": ("kN", 1e3),
    "_m": ("m", 1),
    "_s": ("s", 1),
}

Figures = ArrayLike | None


@dataclass(frozen=True)
class Term:
    name: str
    si: float
    """NaN where it is unknown."""
    unit: str
    size: float

    @property
    def printed(self) -> float:
        return self.si / self.size


@dataclass(frozen=True, eq=False)
class Working:
    formula: str
    """Arithmetic in the names of its terms, with ^ for a power. Empty where no closed form gives the result."""
    words: str
    figures: Mapping[str, Figures]
    """In SI, each under its term's name and then its unit. Of several sea states, the first is shown."""

    def terms(self) -> list[Term]:
        found = []
        for key, figure in self.figures.items():
            ending = next((ending for ending in _ENDINGS if key.endswith(ending)), "")
            si = float(np.asarray(figure, float).flat[0])
            found.append(Term(key.removesuffix(ending), si, *_ENDINGS.get(ending, ("", 1))))
        return found

    def constants(self) -> list[str]:
        return [f"{name} = {text}" for name, (_, text) in CONSTANTS.items() if re.search(rf"\b{name}\b", self.formula)]

    def evaluated(self) -> float:
        """What the formula gives, in SI. NaN if there is none, or a figure is unknown."""
        terms = {term.name: np.float64(term.si) for term in self.terms()}
        if not self.formula or np.isnan(list(terms.values())).any():
            return math.nan
        names = _FUNCTIONS | {name: si for name, (si, _) in CONSTANTS.items()} | terms
        with np.errstate(all="ignore"):  # a formula is text of the source, and never a user's
            return float(eval(self.formula.replace("^", "**"), {"__builtins__": {}}, names))


def formula(arithmetic: str, words: str = "", /, **figures: Figures) -> Working:
    """As in `formula("weight / area", weight_n=..., area_m2=...)`."""
    return Working(arithmetic, words, figures)


def method(words: str, /, **figures: Figures) -> Working:
    """For a result that is searched for, integrated or read from a curve, with the figures that go into it."""
    return Working("", words, figures)


STATED = method("As the file states it.")
