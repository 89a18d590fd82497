"""Count the slams and the hours beyond a level of each voyage that asks for the loads on her hull."""

import pandas as pd

from ...analytics.long_term.logged import Tally, tallies
from .context import RunContext
from .failures import FAILED, NO_TALLIES, UNKNOWN, noting_failure, to_try_again, warn, warned

_REPORT_COLUMNS = ("report_id", "time_utc", "area", "measured", "in_port", "usable_wave_height_m")


def long_term(night: RunContext) -> None:
    store, project = night.store, night.project
    asking = [voyage for voyage, declared in project.transports.declared.items() if declared.long_term]
    compared = store.fingerprints("compare") if asking else {}
    wanted = {voyage: compared[voyage] for voyage in asking if voyage in compared}
    stale, gone = store.mismatches("long_term", wanted)
    if not stale + gone:
        return
    rows: list[Tally] = []
    unknown, failed = warned(night, FAILED, UNKNOWN), {}
    for voyage in (each for each in stale if each not in unknown):
        reports = store.select("store.current_reports", _REPORT_COLUMNS, voyage=[voyage])
        responses = store.select("store.responses", voyage=[voyage])
        with noting_failure(failed, voyage, "The slams and hours beyond limits"):
            rows += list(tallies(project.case(voyage), reports, responses))
    warn(night, NO_TALLIES, failed, stale + gone)
    store.replace("store.long_term", pd.DataFrame(rows, columns=Tally._fields), voyage=stale + gone)
    store.remember("long_term", {voyage: wanted[voyage] for voyage in stale} | to_try_again(wanted, failed), gone)
