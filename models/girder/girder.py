"""One ship's girder, with each of its cases balanced when it is first asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import MEGAPASCAL_PA, TONNE_N
from ..hulls.hull import Hull
from ..settings.engineering import CheckSettings
from .balance import Balance, Bonjean, GirderLimits, balance, standard_wave_height_m, trochoid_m
from .declarations import GirderSection, LoadCase, Wave
from .flexure import Flexure, Measure, aligned_points, flexure, measures
from .weights import GirderLoading, Weights

_INTERVALS = 400
_SAME_WEIGHT = 0.02
_MOST_OVERHANG_PER_LENGTH = 0.25


@dataclass(frozen=True, eq=False)
class Girder:
    loading: GirderLoading
    bonjean: Bonjean
    hull: Hull | None
    """What the curves were taken from, unless they were given."""
    inertia: Floats | None
    """Rows of a place and the second moment of area there, in m4."""
    settings: CheckSettings
    displacement_t: float | None = None
    """As the condition states it."""
    _balances: dict[str, Balance] = field(default_factory=dict, init=False, repr=False)

    @property
    def given(self) -> GirderSection:
        return self.loading.given

    @property
    def lpp_m(self) -> float:
        return self.loading.lpp_m

    @cached_property
    def cases(self) -> dict[str, LoadCase]:
        whole: dict[str, LoadCase] = {}
        for case in self.given.cases:
            whole[case.name] = case.after(whole[case.like]) if case.like else case
        return whole

    @property
    def sailing(self) -> str:
        """The name of the case in which she goes to sea."""
        if name := self._sailing:
            return name
        raise InputError("girder: it is not clear in which case she goes to sea. Name it as sailing.")

    @property
    def has_sailing_case(self) -> bool:
        return self._sailing is not None

    @property
    def reference(self) -> str:
        return self.given.reference or self._sailing or self.given.cases[0].name

    @cached_property
    def needs(self) -> tuple[str, ...]:
        """The inputs without which its loads are a guess, and are not judged."""
        guessed = ("the vessel's hull (or girder.bonjean)",) if self.hull and self.hull.generated else ()
        return guessed if self._bears_the_cargo else (*guessed, "girder.blocks_m, to bear the [cargo]")

    @cached_property
    def weights_t(self) -> dict[str, float]:
        """In the case in which she goes to sea; in each, if that is not known."""
        names = [self.sailing] if self.has_sailing_case else self.cases
        return {name: self._weights[name].total_n / TONNE_N for name in names}

    @property
    def _bears_the_cargo(self) -> bool:
        """On blocks, as an item of its weight, or by the sum of the weights."""
        if not (cargo_t := self.loading.cargo.weight_t) or self.given.blocks_m:
            return True
        if any(abs(item.weight_t / cargo_t - 1) < _SAME_WEIGHT for item in (*self.given.items, *self.given.lightship)):
            return True
        return max(self.weights_t.values()) > (self.displacement_t or np.inf) - cargo_t / 2

    @cached_property
    def measures(self) -> list[Measure]:
        return measures(self.given)

    @cached_property
    def x_m(self) -> Floats:
        """From end to end, with every place at which something changes or is asked for."""
        ends = np.concatenate([np.r_[weights.aft_m, weights.fore_m] for weights in self._weights.values()])
        shaped = np.r_[ends, self.bonjean.x_m]
        first, last = shaped.min(), shaped.max()
        asked = {
            "points": [point.x_from_ap_m for point in aligned_points(self.given)],
            "stations_m": list(self.given.stations_m.values()),
            "allowable": [row.x_from_ap_m for row in self.given.allowable_rows if row.x_from_ap_m is not None],
        }
        for key, places in asked.items():
            if outside := [x for x in places if not first - 1e-6 <= x <= last + 1e-6]:
                raise InputError(
                    f"girder.{key}: {outside[0]:g} m is off the ship, which runs from {first:.4g} to {last:.4g} m. "
                    "Give it forward of the aft perpendicular."
                )
        knots = () if self.inertia is None else self.inertia[:, 0]
        every = np.concatenate([shaped, np.linspace(first, last, _INTERVALS + 1), knots, *asked.values()])
        return np.unique(np.clip(np.r_[every, self.lpp_m / 2], first, last))

    @cached_property
    def stiffness_nm2(self) -> Floats:
        """NaN where the inertia is not given."""
        if self.inertia is None:
            return np.full(len(self.x_m), np.nan)
        modulus_pa = (self.given.modulus_mpa or self.settings.girder_modulus_mpa) * MEGAPASCAL_PA
        return modulus_pa * np.interp(self.x_m, *self.inertia.T)

    def balanced(self, name: str) -> Balance:
        if name not in self._balances:
            weights, _ = self._weights[name], self.x_m
            with _about(name):
                self._balances[name] = self.on_wave(weights, self.cases[name].wave)
        return self._balances[name]

    def on_wave(self, weights: Weights, wave: Wave | None) -> Balance:
        wave_m = 0.0
        if wave:
            length_m = wave.length_m or self.lpp_m
            place_m = self.lpp_m / 2 if wave.x_from_ap_m is None else wave.x_from_ap_m
            crest_m = place_m + (wave.at == "trough") * length_m / 2
            wave_m = trochoid_m(self._curves.x_m, height_m=self.height_m(wave), length_m=length_m, crest_m=crest_m)
        water_n_m3 = self.loading.water_t_m3 * TONNE_N
        return balance(weights, self._curves, self.x_m, lpp_m=self.lpp_m, water_n_m3=water_n_m3, wave_m=wave_m)

    def height_m(self, wave: Wave) -> float:
        standard_m = standard_wave_height_m(self.lpp_m, self.settings.standard_wave_factor)
        return standard_m if wave.height_m is None else wave.height_m

    def bent_by(self, moment_nm: Floats) -> Flexure:
        return flexure(self.x_m, moment_nm, self.stiffness_nm2)

    def since_alignment(self, name: str) -> Flexure:
        return self.bent_by(self.balanced(name).moment_nm - self.balanced(self.reference).moment_nm)

    def amidships(self, values: Floats) -> float:
        return float(np.interp(self.lpp_m / 2, self.x_m, values))

    def curves_for(self, case: LoadCase) -> str:
        """Which of the allowable curves the case is held to."""
        if case.wave:
            return "total"
        return "harbour" if case.harbour and self.given.allowable and self.given.allowable.harbour else "sea"

    def limits(self, curves: str) -> GirderLimits:
        return GirderLimits.along(self.x_m, getattr(self.given.allowable, curves, ()))

    @property
    def _sailing(self) -> str | None:
        fit = [case.name for case in self.given.cases if not (case.wave or case.harbour)]
        return self.given.sailing or (fit[0] if len(fit) == 1 else None)

    @cached_property
    def _weights(self) -> dict[str, Weights]:
        return {name: self._on_board(case) for name, case in self.cases.items()}

    def _on_board(self, case: LoadCase) -> Weights:
        (stern_m, bow_m), reach_m = self.bonjean.x_m[[0, -1]], _MOST_OVERHANG_PER_LENGTH * self.lpp_m
        with _about(case.name):
            weights = self.loading.weights(case)
            if weights.total_n <= 0:
                raise InputError("its weights come to nothing. Check its column of the table.")
            if weights.aft_m.min() < stern_m - reach_m or weights.fore_m.max() > bow_m + reach_m:
                raise InputError(
                    f"the weights run from {weights.aft_m.min():.4g} to {weights.fore_m.max():.4g} m, on a hull from "
                    f"{stern_m:.4g} to {bow_m:.4g} m. Give them forward of the aft perpendicular, and check the units."
                )
        return weights

    @cached_property
    def _curves(self) -> Bonjean:
        return self.bonjean.at(self.x_m[(self.x_m >= self.bonjean.x_m[0]) & (self.x_m <= self.bonjean.x_m[-1])])


@contextmanager
def _about(case: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f'girder, case "{case}": {error}') from None
