"""Design values: new revisions of engineering predictions, their freezing, and the sailed routes' values."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...analytics.low_approvals import low_approval_warnings
from ...analytics.predictions.values import predict_sailed
from ...analytics.predictions.weather import WHOLE_VOYAGE
from ...models.core.digests import digest
from ...models.navigation.clock import to_times
from ...models.navigation.route import Route
from ...models.voyage.voyage import outside_window
from ...warehouse.tables import ENGINEERING, FAILED, LOW_APPROVALS, SAILED, UNKNOWN, Private
from ..project import Project
from .blocked_values import BlockedValues
from .context import RunContext
from .failures import failures_in, in_each_climate, tables_and_failures
from .fingerprints import cause, climate_parts, code_version, fingerprint
from .staging import Tables
from .update import Update

_BATCH_VOYAGES = 500
_VOYAGES_PER_CONDITION = 50
"""A loading condition of its own takes at least as long as so many voyages that share one."""


def predict(context: RunContext) -> None:
    blocked = BlockedValues.of(context.project, context.files, context.store)
    _revise(context, blocked, set(context.store.query("reported_voyages")["voyage"].tolist()))
    unfrozen = context.store.query("revisions_to_freeze")
    context.store.record(choices=unfrozen.assign(how="frozen", run=context.run))
    _predict_sailed(context, blocked)


def _hindcast_name(project: Project, voyage: str) -> str | None:
    declared, design = project.transports.declared.get(voyage), project.settings.design
    return declared.hindcast if declared else design.hindcast if design.method == "simulation" else None


def _inputs(project: Project, voyage: str, areas: Iterable[int]) -> str:
    declared = project.transports.declared.get(voyage)
    hindcast = project.hindcasts.get(_hindcast_name(project, voyage) or "")
    fetched = project.fetched_digest if declared else ""
    return fingerprint(
        voyage=declared and declared.digest,
        **climate_parts(project.climate, areas, hindcast.fingerprint if hindcast else "", fetched),
        settings=project.settings_digest,
        code=code_version(),
    )


def _revise(context: RunContext, blocked: BlockedValues, reported: Collection[str]) -> None:
    """Add a revision wherever the prediction now differs from its newest. None is ever rewritten."""
    store, project = context.store, context.project
    newest = store.query("newest_revisions").set_index("voyage")
    areas = {voyage: own.tolist() for voyage, own in zip(newest.index.tolist(), newest["areas"], strict=True)}
    wanted = {voyage: _inputs(project, voyage, areas.get(voyage, ())) for voyage in project.transports}
    refused = {voyage: file for voyage in wanted if (file := blocked.engineering(voyage, areas.get(voyage, ())))}
    failed: dict[str, str] = {}
    with Update(context, ENGINEERING, wanted) as update:
        update.stale = [voyage for voyage in update.stale if voyage not in refused]
        for batch, made in update.computed(_engineering, _named, _BATCH_VOYAGES, _sizes(project, update.stale)):
            failed |= failures_in(made)
            if "areas" not in made:
                continue
            for voyage, crossed in made["areas"].groupby("voyage")["area"].agg(list).items():
                update.wanted[str(voyage)] = _inputs(project, str(voyage), crossed)
                if file := blocked.engineering(str(voyage), crossed):
                    refused[str(voyage)] = file
            voyages = [voyage for voyage in batch if voyage not in failed and voyage not in refused]
            low = dict(made["low_approvals"].to_numpy().tolist())
            update.warn(LOW_APPROVALS, {voyage: low[voyage] for voyage in voyages if voyage in low})
            if context.kind == "rebuild":
                # A hindcast is not archived, so what was simulated through one stays as the journal has it.
                kept = {voyage for voyage in voyages if voyage in areas and _hindcast_name(project, voyage)}
                update.wanted |= {voyage: str(newest.loc[voyage, "inputs"]) for voyage in kept}
                voyages = [voyage for voyage in voyages if voyage not in kept]
            differing = _differing(context, made, [voyage for voyage in voyages if voyage in areas])
            revised = [voyage for voyage in voyages if voyage in differing or voyage not in areas]
            _record(context, revised, made, newest, update.wanted, reported)
    context.set_warnings(LOW_APPROVALS, [], list(refused))
    # No fingerprint that is wanted matches these, so each is tried again every night.
    again = {voyage: f"{update.wanted[voyage]} refused={digest(why)}" for voyage, why in (refused | failed).items()}
    store.remember(ENGINEERING.name, again)
    _warn_unpredicted(context, refused, failed, areas)


def _sizes(project: Project, voyages: Sequence[str]) -> dict[str, int]:
    conditions = project.transports.new_conditions(voyages)
    return {voyage: 1 + _VOYAGES_PER_CONDITION * count for voyage, count in conditions.items()}


def _named(voyages: list[str]) -> Tables:
    return {"voyages": pd.DataFrame({"voyage": voyages})}


def _warn_unpredicted(
    context: RunContext, refused: Mapping[str, str], failed: Mapping[str, str], predicted: Collection[str]
) -> None:
    """Warn of the voyages that have no prediction from tonight's files."""
    declared = context.project.transports.declared

    def stands(voyage: str) -> str:
        return "Its last prediction stands." if voyage in predicted else "It has no engineering prediction."

    def without(voyage: str) -> str:
        # Approved values are in the prediction that stands, so nothing is judged without them.
        left_out = [part for part in declared[voyage].left_out if part != "design"]
        return f" It is judged without its {', '.join(left_out)}: what rests on that is unknown." if left_out else ""

    waiting = [
        (voyage, None, f"No new prediction is made while {file} is refused. {stands(voyage)}{without(voyage)}")
        for voyage, file in refused.items()
    ]
    context.set_warnings("held", waiting)
    texts = {voyage: f"The prediction of {voyage} cannot be computed. {stands(voyage)}" for voyage in failed}
    context.set_warnings(FAILED, [(voyage, None, text) for voyage, text in texts.items()])
    reasons: dict[str, list[str]] = {}
    for voyage, reason in sorted(failed.items()):
        file = declared[voyage].file
        reasons.setdefault(file, []).append(reason if reason.startswith(file) else f"{file}: {texts[voyage]} {reason}")
    context.set_refusals("predict", {(file, None): "\n".join(own) for file, own in reasons.items()})


def _engineering(project: Project, given: Tables) -> Tables:
    return tables_and_failures(
        in_each_climate(project, partial(_planned, project)), given["voyages"]["voyage"].tolist()
    )


def _planned(project: Project, voyages: Sequence[str]) -> Tables:
    transports = [project.transports[voyage] for voyage in voyages]
    made = project.predict(transports)
    low = project.low_approvals(transports, made)
    warnings = [(voyage, text) for voyage, pairs in low.items() for text in low_approval_warnings(pairs)]
    revisions = pd.DataFrame(
        {
            "voyage": each.id,
            "route_lat": each.route.lat.tolist() if each.route else [],
            "route_lon": each.route.lon.tolist() if each.route else [],
            "warnings": made.warnings.get(each.id, []),
        }
        for each in transports
    )
    return {
        "revisions": revisions,
        "areas": made.areas,
        "values": made.values,
        "low_approvals": pd.DataFrame(warnings, columns=["voyage", "text"]),
    }


def _record(
    context: RunContext,
    revised: Sequence[str],
    made: Tables,
    newest: pd.DataFrame,
    inputs: Mapping[str, str],
    reported: Collection[str],
) -> None:
    before, inputs_before = newest["revision"].to_dict(), newest["inputs"].to_dict()
    numbers = {voyage: before.get(voyage, 0) + 1 for voyage in revised}

    def numbered(name: str) -> pd.DataFrame:
        own = made[name][made[name]["voyage"].isin(revised)]
        codes, voyages = pd.factorize(own["voyage"])
        return own.assign(revision=np.array([numbers[voyage] for voyage in voyages], int)[codes])

    revisions = numbered("revisions").assign(
        retrospective=[voyage in reported for voyage in revised],
        cause=[cause(inputs_before.get(voyage), inputs[voyage]) for voyage in revised],
        inputs=[inputs[voyage] for voyage in revised],
        run=context.run,
        version=version("hindsea"),
    )
    context.store.record(revisions=revisions, revision_areas=numbered("areas"), revision_values=numbered("values"))


def _differing(context: RunContext, made: Tables, voyages: Sequence[str]) -> set[str]:
    """Those of the voyages whose newest revision says something else. Rounding on another computer does not count."""
    compared = (
        (
            Private.NEWEST_AREAS,
            made["areas"],
            ["area", "entered_utc", "method", "wave_source", "wind_source"],
            ["hours", "hmax_m", "risk", "mean_periods_s"],
        ),
        (Private.NEWEST_VALUES, made["values"], ["area", "quantity", "item", "approved"], ["value", "limit_value"]),
    )
    differing: set[str] = set()
    for view, table, keys, numbers in compared if voyages else ():
        old = context.store.select(view, ["voyage", *keys, *numbers], voyage=voyages)
        new = table.loc[table["voyage"].isin(voyages), list(old)].astype(old.dtypes.to_dict())
        both = old.merge(new, on=["voyage", *keys], how="outer", indicator=True)
        same = (both["_merge"] == "both").to_numpy()
        for name in numbers:
            same = same & np.isclose(_figure(both[f"{name}_x"]), _figure(both[f"{name}_y"]), rtol=1e-6, equal_nan=True)
        differing.update(both.loc[~same, "voyage"])
    return differing


def _figure(column: pd.Series) -> pd.Series:
    """Numbers as they are, and a list of them as one that changes with any."""
    if column.dtype != object:
        return column
    return column.map(lambda values: np.sqrt(values) @ np.arange(1, len(values) + 1), na_action="ignore").astype(float)


def _predict_sailed(context: RunContext, blocked: BlockedValues) -> None:
    store, project = context.store, context.project
    wanted, lost = {}, {}
    for voyage, reports, areas in store.query("sailed_voyages").to_numpy().tolist():
        wanted[voyage] = f"reports={reports} {_inputs(project, voyage, areas.tolist())}"
        file = blocked.everywhere(voyage)
        if own := dict.fromkeys(sorted(areas), file) if file else blocked.in_areas(areas):
            lost[voyage] = own
            wanted[voyage] += f" refused={digest(str(own))}"

    def given(voyages: list[str]) -> Tables:
        columns = ["voyage", "route_lat", "route_lon", "route_hours"]
        return {
            "visits": store.select(Private.VISITS, voyage=voyages).sort_values(["voyage", "start_h", "end_h"]),
            "paths": store.select(Private.TRACKS, columns, voyage=voyages if project.hindcasts else []),
        }

    with Update(context, SAILED, wanted) as update:
        for voyages, made in update.computed(_sailed, given, _BATCH_VOYAGES, _sizes(project, update.stale)):
            own = {voyage: lost[voyage] for voyage in voyages if voyage in lost}
            unknown = {voyage: _unknown_in(areas) for voyage, areas in own.items()}
            for voyage, reason in failures_in(made).items():
                unknown[voyage] = f"The design values of the sailed route of {voyage} cannot be computed. {reason}"
            update.warn(UNKNOWN, unknown)
            if "areas" in made:
                update.insert(
                    sailed_areas=_blanked(made["areas"], ["hmax_m", "risk"], own),
                    sailed_values=_blanked(made["values"], ["value"], own),
                )
                warnings = [(voyage, None, text) for voyage, text in made["warnings"].to_numpy()]
                context.set_warnings(SAILED.name, warnings, voyages)


def _unknown_in(areas: Mapping[int, str]) -> str:
    numbers, files = ", ".join(str(area) for area in areas if area), " or ".join(dict.fromkeys(areas.values()))
    return f"The sailed route has no design values in area {numbers} while {files} is refused. Correct that file."


def _blanked(table: pd.DataFrame, columns: list[str], lost: Mapping[str, Collection[int]]) -> pd.DataFrame:
    """The table without its figures in the lost areas of each voyage, and so for that voyage as a whole."""
    if not lost:
        return table
    cells = [(voyage, area) for voyage, areas in lost.items() for area in (*areas, WHOLE_VOYAGE)]
    rows = pd.MultiIndex.from_frame(table[["voyage", "area"]]).isin(cells)
    return table.assign(**{name: table[name].mask(rows) for name in columns})


def _sailed(project: Project, given: Tables) -> Tables:
    def some(voyages: Sequence[str]) -> Tables:
        return _as_sailed(project, {name: table[table["voyage"].isin(voyages)] for name, table in given.items()})

    return tables_and_failures(in_each_climate(project, some), given["visits"]["voyage"].unique().tolist())


def _as_sailed(project: Project, given: Tables) -> Tables:
    visits, settings = given["visits"], project.settings
    paths = {
        voyage: Route(np.asarray(lat), np.asarray(lon), np.asarray(hours))
        for voyage, lat, lon, hours in given["paths"].to_numpy().tolist()
    }
    climate = project.climate_for(project.transports.get(next(iter(visits["voyage"]), "")))
    made = predict_sailed(visits, project.transports, climate, settings, project.hindcasts, paths)
    warnings = [(voyage, text) for voyage, said in made.method_warnings.items() for text in said]
    warnings += _late_departures(project, visits)
    return {"areas": made.areas, "values": made.values, "warnings": pd.DataFrame(warnings, columns=["voyage", "text"])}


def _late_departures(project: Project, visits: pd.DataFrame) -> Iterator[tuple[str, str]]:
    """The voyages whose file is within its window, but whose log has her in port until after it."""
    settings = project.settings.design
    left_h = visits[visits["end_h"] > visits["start_h"]].groupby("voyage")["start_h"].min()
    for voyage, left in zip(left_h.index.tolist(), to_times(left_h).tolist(), strict=True):
        transport = project.transports.get(voyage)
        if transport is None or outside_window(transport.voyage, transport.voyage.start, settings):
            continue
        if late := outside_window(transport.voyage, left, settings):
            yield voyage, f"By its log, it left port {late}"
