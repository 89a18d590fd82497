"""A voyage's design condition, as one situation."""

import numpy as np

from ...ingest.files import Files, Source
from ...models.climate.builtin import SCREENING_NOTE, rests_on_built_in
from ...models.climate.climate import Climate
from ...models.records.settings import Settings
from ..predictions.values import predict_engineering
from ..predictions.weather import WHOLE_VOYAGE
from ..transport import Transport
from .case import Case, DesignCondition


def voyage_case(transport: Transport, climate: Climate, settings: Settings, files: Files) -> Case:
    """A voyage's checks, at its design condition."""
    source = Source(transport.file, files.root / transport.file)
    design = _design_condition(transport, climate, settings)
    return Case(transport.voyage, transport.vessel, settings, source, files, design)


def _design_condition(transport: Transport, climate: Climate, settings: Settings) -> DesignCondition:
    """The engineering prediction, with the approved values in their places."""
    made = predict_engineering([transport], climate, settings)
    values, whole = (table[table["area"] == WHOLE_VOYAGE] for table in (made.values, made.areas))
    rows = zip(values["quantity"], values["item"], values["value"], strict=True)
    known = {(quantity, item): np.array([value], float) for quantity, item, value in rows}
    method = transport.voyage.method.over(settings.design)
    situations = made.seas.take(whole.index.to_numpy()).situations(transport.motions, climate, method, settings)
    screening = any(map(rests_on_built_in, {*whole["wave_source"].dropna(), *whole["wind_source"].dropna()}))
    warnings = (*transport.warnings, *climate.warnings, *made.warnings.get(transport.id, ()))
    return DesignCondition(transport, situations, known, (*warnings, SCREENING_NOTE) if screening else warnings)
