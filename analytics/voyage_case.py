"""One voyage with all that its results follow from. Every command and nightly step takes this, so that they agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..models.climate.builtin import SCREENING_NOTE
from ..models.climate.climate import Climate
from ..models.core.errors import InputError
from ..models.design.hindcast import Hindcast
from ..models.settings import Settings
from .checks.case import Case
from .low_approvals import SideBySide, low_approval_warnings, low_approvals, with_own_responses
from .predictions.exposure import gap_warning
from .predictions.values import Predictions, predict_engineering
from .predictions.weather import APPROVED, WHOLE_VOYAGE
from .transport import Transport


@dataclass(frozen=True, eq=False)
class VoyageCase:
    transport: Transport
    """Its file, with the vessel, route, loading condition and motions."""
    project_settings: Settings
    project_climate: Climate
    hindcasts: Mapping[str, Hindcast]
    """The one that its method names, if that is there."""

    @cached_property
    def settings(self) -> Settings:
        """The project's settings, with the voyage's own method, fit and risk."""
        shared = self.project_settings
        design = self.transport.voyage.method.over(shared.design)
        return shared if design is shared.design else shared.model_copy(update={"design": design})

    @property
    def climate(self) -> Climate:
        """The project's climate, with the voyage's own fit of each table."""
        return self.project_climate.with_fit(self.settings.design.fit)

    @property
    def in_each_condition(self) -> tuple["VoyageCase", ...]:
        """The voyage as if she made it all in one loading condition, for each of them. That of departure is first."""
        return self._each_condition if self.transport.later else (self,)

    @cached_property
    def _each_condition(self) -> tuple["VoyageCase", ...]:
        return tuple(replace(self, transport=each) for each in self.transport.conditions)

    @cached_property
    def prediction(self) -> Predictions:
        """The design values for the planned route, from the files as they are now, with the approved values put in."""
        return self.predict([self.transport])

    @cached_property
    def at_design_condition(self) -> Case:
        """What the checks of `hindsea assess` are given: her design sea and wind, and her design values.

        This is in the loading condition of departure. `at_each_condition` has them all.
        """
        first = self.in_each_condition[0]
        return Case.of(first.prediction.design_passage(first.transport, self.climate, self.settings), for_assess=True)

    @property
    def at_each_condition(self) -> list[Case]:
        """`at_design_condition` in each of her loading conditions."""
        return [each.at_design_condition for each in self.in_each_condition]

    @cached_property
    def with_own_responses(self) -> "VoyageCase | None":
        """The same voyage and weather without its approved responses and stated motions, if it has any."""
        transport = with_own_responses(self.transport)
        return replace(self, transport=transport) if transport else None

    @cached_property
    def low_approvals(self) -> list[SideBySide]:
        if (own := self.with_own_responses) is None:
            return []
        return low_approvals(
            self.transport, self.prediction, own.transport, own.prediction, self.climate, self.settings
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings about its files, the climate and the prediction."""
        predicted = self.prediction.warnings.get(self.transport.id, ())
        return *low_approval_warnings(self.low_approvals), *self.transport.warnings, *self.climate.warnings, *predicted

    @property
    def screening_notes(self) -> list[str]:
        """A note, if the design weather is not all approved and rests on the built-in climate."""
        whole = self.prediction.areas[self.prediction.areas["area"] == WHOLE_VOYAGE]
        approved = whole[["wave_source", "wind_source"]].eq(APPROVED).all(axis=None)
        return [SCREENING_NOTE] if self.prediction.rests_on_built_in and not approved else []

    @property
    def climate_gap(self) -> str | None:
        """The hours and the place, if its planned route has no climate somewhere."""
        return self.prediction.climate_gaps.get(self.transport.id)

    def predicted(self, quantity: str, item: str) -> float:
        """The design value of the whole voyage."""
        values = self.prediction.values.set_index(["area", "quantity", "item"])["value"]
        return float(values.get((WHOLE_VOYAGE, quantity, item), "nan"))

    def require_design_wave(self) -> None:
        """Raise if hours with no climate leave it without a design wave height."""
        approved = self.transport.voyage.design
        if self.climate_gap and not approved.hs_m:
            raise InputError(f"{self.transport.file}: {gap_warning(self.climate_gap, approved)}")

    def predict(self, variants: Sequence[Transport], *, keep_simulations: bool = False) -> Predictions:
        """Predictions for the same voyage with another method or departure, or without its approved values."""
        return predict_engineering(
            variants, self.project_climate, self.project_settings, self.hindcasts, keep_simulations=keep_simulations
        )
