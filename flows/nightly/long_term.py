"""Count the slams and the hours beyond a level of each voyage that asks for the loads on her hull."""

import pandas as pd

from ...analytics.long_term.logged import Tally, tallies
from ...warehouse.tables import COMPARISONS, FAILED, LONG_TERM, NO_TALLIES, UNKNOWN, Private
from .context import RunContext
from .failures import warned
from .update import Update

_REPORT_COLUMNS = ("report_id", "time_utc", "area", "measured", "in_port", "usable_wave_height_m")


def long_term(context: RunContext) -> None:
    store, project = context.store, context.project
    asking = [voyage for voyage, declared in project.transports.declared.items() if declared.long_term]
    compared = store.fingerprints(COMPARISONS.name) if asking else {}
    with Update(context, LONG_TERM, {voyage: compared[voyage] for voyage in asking if voyage in compared}) as update:
        unknown = warned(context, FAILED, UNKNOWN) if update.stale else {}
        for voyage in (each for each in update.stale if each not in unknown):
            reports = store.select(Private.CURRENT_REPORTS, _REPORT_COLUMNS, voyage=[voyage])
            responses = store.select(Private.RESPONSES, voyage=[voyage])
            with update.isolating(voyage, NO_TALLIES, "The slams and hours beyond limits"):
                rows = list(tallies(project.case(voyage), reports, responses))
                update.insert(long_term=pd.DataFrame(rows, columns=Tally._fields))
