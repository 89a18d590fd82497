"""The parts of the correlation study that rest on the climate: its classes, and the outlook of voyages under way."""

import pandas as pd

from ...analytics.statistics.climatology import class_shares
from ...analytics.statistics.outlook import chances_ahead
from ...models.core.digests import digest
from ...models.navigation.clock import to_hours
from .context import RunContext
from .failures import FAILED, NO_OUTLOOK, UNKNOWN, noting_failure, to_try_again, warn, warned
from .fingerprints import code_version


def update_climate_classes(night: RunContext) -> None:
    """Only for the areas and months in which something was observed."""
    store, project = night.store, night.project
    months = {area: sorted(months) for area, months in store.query("observed_months").to_numpy().tolist()}
    shared = digest(project.settings.study, code_version())
    wanted = {str(area): digest(project.climate.digests[area], months[area], shared) for area in months}
    stale, gone = store.mismatches("classes", wanted)
    cells = [(area, month) for area in map(int, stale) for month in months[area]]
    shares = class_shares(cells, project.climate, project.settings.study)
    store.replace("store.climate_classes", shares, area=[int(area) for area in stale + gone])
    store.remember("classes", {area: wanted[area] for area in stale}, gone)


def update_outlook(night: RunContext) -> None:
    store, project = night.store, night.project
    under_way = store.query("voyages_under_way").set_index("voyage")
    climate = digest(project.climate.digests)
    wanted = {str(voyage): digest(compared, climate) for voyage, compared in under_way["fingerprint"].items()}
    stale, gone = store.mismatches("outlook", wanted)
    designs = store.select("store.comparisons", ["voyage", "quantity", "item", "threshold"], voyage=stale, area=[-1])
    rows, unknown, failed = [], warned(night, FAILED, UNKNOWN), {}
    for voyage, own in designs.dropna().groupby("voyage"):
        with noting_failure(failed, str(voyage), "The outlook"):
            case, track = project.case(str(voyage)), under_way.loc[[voyage]].to_dict("records")[0]
            if (route := case.transport.route) and voyage not in unknown:
                thresholds = {(quantity, item): value for _, quantity, item, value in own.to_numpy().tolist()}
                reported = track["reports"] > 0
                now_h = float(to_hours(track["last_report_utc"] if reported else case.transport.voyage.start))
                remaining_h = track["remaining_h"] if reported else float(route.hours[-1])
                chances = chances_ahead(case, route, now_h, remaining_h, thresholds)
                rows += [(voyage, *key, remaining_h, chance) for key, chance in chances.items()]
    warn(night, NO_OUTLOOK, failed, stale + gone)
    table = pd.DataFrame(rows, columns=["voyage", "quantity", "item", "remaining_h", "chance"])
    store.replace("store.outlook", table, voyage=stale + gone)
    store.remember("outlook", {voyage: wanted[voyage] for voyage in stale} | to_try_again(wanted, failed), gone)
