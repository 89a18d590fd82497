"""Design values: new revisions of engineering predictions, their freezing, and the sailed routes' values."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...analytics.predictions.values import predict_sailed
from ...models.design.window import outside_window
from ...models.navigation.clock import to_times
from ...models.navigation.route import Route
from ..project import Project
from .batches import Tables, spread
from .fingerprints import cause, climate_digest, code_version, fingerprint
from .night import Night

_BATCH_VOYAGES = 500


def predict(night: Night) -> None:
    _revise(night, set(night.store.query("reported_voyages")["voyage"].tolist()))
    unfrozen = night.store.query("revisions_to_freeze")
    night.store.record(choices=unfrozen.assign(how="frozen", run=night.run))
    _predict_sailed(night)


def _hindcast_name(project: Project, voyage: str) -> str | None:
    declared, design = project.transports.declared.get(voyage), project.settings.design
    return declared.hindcast if declared else design.hindcast if design.method == "simulation" else None


def _inputs(project: Project, voyage: str, areas: Iterable[int]) -> str:
    declared = project.transports.declared.get(voyage)
    hindcast = project.hindcasts.get(_hindcast_name(project, voyage) or "")
    return fingerprint(
        voyage=declared and declared.digest,
        climate=climate_digest(project.climate, areas) + (hindcast.fingerprint if hindcast else ""),
        settings=project.settings_digest,
        code=code_version(),
    )


def _revise(night: Night, reported: Collection[str]) -> None:
    """Add a revision wherever the prediction now differs from its newest. None is ever rewritten."""
    store, project = night.store, night.project
    newest = store.query("newest_revisions").set_index("voyage")
    areas = dict(zip(newest.index, newest["areas"], strict=True))
    wanted = {voyage: _inputs(project, voyage, areas.get(voyage, ())) for voyage in project.transports}
    if night.kind == "rebuild":
        # A hindcast is not archived, so what was simulated through one stays as the journal has it.
        kept = [voyage for voyage in wanted if voyage in areas and _hindcast_name(project, voyage)]
        wanted |= {voyage: str(newest.loc[voyage, "inputs"]) for voyage in kept}
        store.remember("engineering", {voyage: wanted[voyage] for voyage in kept}, [])
    stale, gone = store.mismatches("engineering", wanted)
    for voyages, made in spread(
        night, _engineering, stale, {}, _BATCH_VOYAGES, lambda batch: {"voyages": pd.DataFrame({"voyage": batch})}
    ):
        for voyage, crossed in made["areas"].groupby("voyage")["area"].agg(list).items():
            wanted[str(voyage)] = _inputs(project, str(voyage), crossed)
        differing = _differing(night, made, [voyage for voyage in voyages if voyage in areas])
        revised = [voyage for voyage in voyages if voyage in differing or voyage not in areas]
        _record(night, revised, made, newest, wanted, reported)
    store.remember("engineering", {voyage: wanted[voyage] for voyage in stale}, gone)


def _engineering(project: Project, given: Tables) -> Tables:
    transports = [project.transports[voyage] for voyage in given["voyages"]["voyage"].tolist()]
    made = project.predict(transports)
    revisions = pd.DataFrame(
        {
            "voyage": each.id,
            "route_lat": each.route.lat.tolist() if each.route else [],
            "route_lon": each.route.lon.tolist() if each.route else [],
            "warnings": made.warnings.get(each.id, []),
        }
        for each in transports
    )
    return {"revisions": revisions, "areas": made.areas, "values": made.values}


def _record(
    night: Night,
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
        return own.assign(revision=own["voyage"].map(numbers))

    revisions = numbered("revisions").assign(
        retrospective=[voyage in reported for voyage in revised],
        cause=[cause(inputs_before.get(voyage), inputs[voyage]) for voyage in revised],
        inputs=[inputs[voyage] for voyage in revised],
        run=night.run,
        version=version("hindsea"),
    )
    night.store.record(revisions=revisions, revision_areas=numbered("areas"), revision_values=numbered("values"))


def _differing(night: Night, made: Tables, voyages: Sequence[str]) -> set[str]:
    """Those of the voyages whose newest revision says something else. Rounding on another computer does not count."""
    compared = (
        (
            "store.newest_areas",
            made["areas"],
            ["area", "entered_utc", "method", "wave_source", "wind_source"],
            ["hours", "hmax_m", "risk", "mean_periods_s"],
        ),
        ("store.newest_values", made["values"], ["area", "quantity", "item", "approved"], ["value", "limit_value"]),
    )
    differing: set[str] = set()
    for view, table, keys, numbers in compared if voyages else ():
        old = night.store.select(view, ["voyage", *keys, *numbers], voyage=voyages)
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


def _predict_sailed(night: Night) -> None:
    store, project = night.store, night.project
    wanted = {
        voyage: f"reports={reports} {_inputs(project, voyage, areas)}"
        for voyage, reports, areas in store.query("sailed_voyages").to_numpy().tolist()
    }
    stale, gone = store.mismatches("sailed", wanted)
    for table in ("store.sailed_areas", "store.sailed_values"):
        store.delete(table, voyage=stale + gone)
    night.set_warnings("sailed", [], gone)

    def given(voyages: list[str]) -> Tables:
        columns = ["voyage", "route_lat", "route_lon", "route_hours"]
        return {
            "visits": store.select("store.visits", voyage=voyages).sort_values(["voyage", "start_h", "end_h"]),
            "paths": store.select("store.tracks", columns, voyage=voyages if project.hindcasts else []),
        }

    for voyages, made in spread(night, _sailed, stale, {}, _BATCH_VOYAGES, given):
        store.insert("store.sailed_areas", made["areas"])
        store.insert("store.sailed_values", made["values"])
        night.set_warnings("sailed", [(voyage, None, text) for voyage, text in made["warnings"].to_numpy()], voyages)
    store.remember("sailed", {voyage: wanted[voyage] for voyage in stale}, gone)


def _sailed(project: Project, given: Tables) -> Tables:
    visits, settings = given["visits"], project.settings
    paths = {voyage: Route(*map(np.asarray, path)) for voyage, *path in given["paths"].to_numpy().tolist()}
    made = predict_sailed(visits, project.transports, project.climate, settings, project.hindcasts, paths)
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
