"""What a file's checks were made for, and what they leave out."""

import math
import re
from collections.abc import Iterator, Sequence

from ...analytics.checks.case import Case
from ...models.core.results import Result
from ...models.core.units import GRAVITY_MS2
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from .. import words
from ..document import Section, Subheading, facts, section

LATER_CONDITION = re.compile(r"\bcondition \d+$")
"""The end of an item that belongs to a loading condition after that of departure."""
BY_THE_RULE = "_20_in_10"

_TIMES = "\N{MULTIPLICATION SIGN}"
_FORMULAS = {
    "Acceleration across": f"|g sin(roll) + roll {_TIMES} (2π / roll period)² {_TIMES} z| + heave {_TIMES} sin(roll)",
    "Acceleration along": (
        f"|g sin(pitch) + pitch {_TIMES} (2π / pitch period)² {_TIMES} z| + heave {_TIMES} sin(pitch)"
    ),
    "Vertical acceleration": (
        f"heave + max(pitch {_TIMES} (2π / pitch period)² {_TIMES} |x|, roll {_TIMES} (2π / roll period)² {_TIMES} |y|)"
    ),
}
_AXES = (
    "Angles are in radians, and x, y and z are measured from the centre of rotation. Roll and pitch act one at a time, "
    "and heave peaks with either. An approved acceleration of the centre of gravity scales those of all points."
)


def not_checked(given: Study | Voyage) -> Iterator[str]:
    """The main subjects that a reader could take to be covered."""
    securing = (given.seafastening, given.cribbing, given.keel_blocks, given.side_blocks, given.spur_shores)
    checked = {
        "the cargo's securing": any(securing) or getattr(given, "ballast", False),
        "the legs' strength": given.legs or given.cargo.type != "jack-up",
        "intact stability": given.stability,
        "the hull girder's strength": given.girder,
    }
    if lacking := [subject for subject, sections in checked.items() if not sections]:
        yield f"Not checked here, since the file does not ask for it: {words.listed(lacking)}."


def _is_harmonic(case: Case, results: Sequence[Result]) -> bool:
    """Whether the cargo's loads follow from one amplitude and period of each motion."""
    has_loads = any(
        each.name.startswith(("cargo_inertia", "leg_moment")) and each.value is not None for each in results
    )
    return has_loads and case.exposure.inertia.harmonic


def _motions(case: Case) -> dict[str, str]:
    """In the first sea state, as the workings are."""
    moves = case.exposure.amplitudes

    def swing(angle_rad: float, period_s: float) -> str:
        return words.joined(" in ", words.amount(math.degrees(angle_rad), "deg"), words.amount(period_s, "s"))

    found = {
        "roll": swing(moves.roll_rad[0], moves.roll_period_s[0]),
        "pitch": swing(moves.pitch_rad[0], moves.pitch_period_s[0]),
        "heave": words.amount(moves.heave_ms2[0] / GRAVITY_MS2, "g", 3),
        "1-minute wind": words.amount(case.exposure.wind.speeds_kn(0)[1], "kn"),
    }
    return {name: text for name, text in found.items() if text}


def motions_sentence(case: Case, results: Sequence[Result]) -> Iterator[str]:
    if _is_harmonic(case, results):
        figures = words.listed(f"a {name} of {text}" for name, text in _motions(case).items())
        yield f"The loads are for {figures}: {case.exposure.inertia.basis}."


def motions_section(case: Case, results: Sequence[Result]) -> list[Section]:
    """The step from the motions to the accelerations, which the forces' formulas start from."""
    if not _is_harmonic(case, results):
        return []
    points = {"Centre of rotation": case.loaded.motion_centre_m, "Centre of gravity": case.sections.cargo.cog_m}
    stated = {words.upper(name): text for name, text in _motions(case).items()}
    stated |= {name: ", ".join(f"{each:g}" for each in point) + " m" for name, point in points.items() if point}
    *first, last = _FORMULAS.items()
    formulas = [*(Subheading(*each) for each in first), Subheading(*last, _AXES)]
    return section("Motions and accelerations", "accelerations", formulas, facts(stated.items()))
