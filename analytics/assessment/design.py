"""A voyage's design condition, as one situation."""

from ...ingest.files import Files, Source
from ...models.climate.builtin import SCREENING_NOTE
from ..predictions.weather import APPROVED, WHOLE_VOYAGE
from ..voyage_case import VoyageCase
from .case import Case, DesignCondition


def at_design_condition(case: VoyageCase, files: Files) -> Case:
    """A voyage's checks, at its prediction."""
    transport, made = case.transport, case.prediction
    whole = made.areas[made.areas["area"] == WHOLE_VOYAGE]
    weather_is_approved = whole[["wave_source", "wind_source"]].eq(APPROVED).all(axis=None)
    screening = [SCREENING_NOTE] if made.rests_on_built_in and not weather_is_approved else []
    situations, known = made.design_condition(transport, case.climate, case.settings)
    design = DesignCondition(transport, situations, known, (*case.warnings, *screening))
    source = Source(transport.file, files.root / transport.file)
    return Case(transport.voyage, transport.vessel, case.settings, source, files, lambda: case.climate, design)
