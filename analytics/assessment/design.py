"""A voyage's design condition, as one situation."""

from collections.abc import Sequence

from ...ingest.files import Files, Source
from ...models.climate.builtin import SCREENING_NOTE
from ...models.core.results import Result
from ..low_approvals import SideBySide
from ..predictions.weather import APPROVED, WHOLE_VOYAGE
from ..voyage_case import VoyageCase
from . import assess_case
from .as_designed import quantity_of
from .case import Case, DesignCondition


def at_design_condition(case: VoyageCase, files: Files) -> Case:
    """A voyage's checks, at its prediction."""
    transport, made = case.transport, case.prediction
    whole = made.areas[made.areas["area"] == WHOLE_VOYAGE]
    weather_is_approved = whole[["wave_source", "wind_source"]].eq(APPROVED).all(axis=None)
    screening = [SCREENING_NOTE] if made.rests_on_built_in and not weather_is_approved else []
    situations, known = made.design_condition(transport, case.climate, case.settings)
    own = case.with_own_responses if case.low_approvals else None
    design = DesignCondition(
        transport,
        situations,
        known,
        (*case.warnings, *screening),
        case.low_approvals,
        own and at_design_condition(own, files),
    )
    source = Source(transport.file, files.layout.path(transport.file))
    return Case(transport.voyage, transport.vessel, case.settings, source, files, lambda: case.climate, design)


def checks_side_by_side(design: DesignCondition, results: Sequence[Result]) -> list[SideBySide]:
    """The low approved responses, and then each load and check of `results` that Hindsea's own would change."""
    if design.own is None:
        return []
    stated = [pair for pair in design.low_approvals if pair.stated_in]
    shown = {(pair.own.name, pair.own.item) for pair in stated if pair.stated_in == "[design]"}
    own = {(result.section, result.name, result.item): result for result in assess_case(design.own)}
    pairs = [
        SideBySide(result, own[key])
        for result in results
        if (key := (result.section, result.name, result.item)) in own
        and quantity_of(result) not in shown
        and (result.limit is not None or quantity_of(result))
    ]
    return [*stated, *(pair for pair in pairs if pair.differs)]
