"""The wave headings that each response takes, and what to say where imported RAOs lack some."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...models.seakeeping.sea_search import BEAM, HEAD, STEP_DEG, Coverage, Headings
from .sea_states import SeaStates


@dataclass(frozen=True)
class HeadingChoice:
    """What decides the headings of one response."""

    stated: Headings | None
    """Those that the settings state."""
    papers: Headings
    """Those of `van-hoorn-paper`. RAOs that lack one of them give no value by the other methods either."""


@dataclass(frozen=True)
class Sweep:
    searched: Headings
    """Where the RAOs lack one of these, the response is unknown."""
    absent: Headings
    """The searched headings that the RAOs may lack."""
    coarse: Headings = ()
    """With the next two, as in `Coverage`. All three are empty unless every heading was wanted."""
    from_ahead: Headings = ()
    left_out: Headings = ()

    @property
    def missing(self) -> str:
        return _listed([*self.coarse, *self.from_ahead, *self.left_out])

    def why_unknown(self, name: str) -> str:
        return (
            f"The RAOs do not cover the wave headings of {_listed(self.absent)} degrees, so {name} is unknown. "
            "Add those headings, or choose others under [motions] in the settings."
        )

    def warnings(self) -> Iterator[str]:
        remedy = f"Give RAOs for every {STEP_DEG} degrees from 0 to 180."
        if self.coarse:
            yield (
                f"The RAOs are interpolated at the wave headings of {_listed(self.coarse)} degrees, which finds no "
                f"peak there. Headings 45 degrees apart can leave pitch and accelerations a fifth too low. {remedy}"
            )
        if self.from_ahead:
            yield (
                f"The RAOs lack the wave headings of {_listed(self.from_ahead)} degrees. Bow seas stand in, as for a "
                f"ship that is alike fore and aft; under way, she may roll more in stern seas. {remedy}"
            )
        if self.left_out:
            yield (
                f"The RAOs lack the wave headings of {_listed(self.left_out)} degrees. The motions are the worst of "
                f"the others, and may be too low; the loads have no bound from a wave height alone. {remedy}"
            )


def sweep(sea_states: SeaStates, choice: HeadingChoice, covered: Coverage, *, as_motion: bool) -> Sweep:
    """The headings to search, and those that the RAOs lack.

    A design takes the stated headings, or else the paper's or every one that the RAOs cover, as its method says.
    A calculated motion takes the stated ones too. Without them, roll is in beam seas and pitch in head seas (Van Hoorn
    4.8). A calculated acceleration or load is a bound, which neither a method nor a setting may narrow.
    """
    if sea_states.kind == "calculated" and not as_motion:
        return Sweep((*covered.known, *covered.lacking), covered.lacking, covered.coarse, covered.from_ahead)
    by_paper = sea_states.as_paper if sea_states.kind == "design" else choice.papers in (BEAM, HEAD)
    only = choice.stated or (choice.papers if by_paper else ())
    absent = tuple(heading for heading in only or choice.papers if heading not in covered.known)
    if only:
        return Sweep(only, absent)
    return Sweep((*covered.known, *absent), absent, covered.coarse, covered.from_ahead, covered.lacking)


def _listed(headings: Iterable[float]) -> str:
    return ", ".join(f"{heading:g}" for heading in sorted(headings))
