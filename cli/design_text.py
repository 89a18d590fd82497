"""What `hindsea design` prints."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import TYPE_CHECKING, Any

from ..flows.summary import results
from ..reports.words import height_band
from .output import REFUSED, Format, say, say_each, show, show_json, show_records, show_rows
from .run_text import say_troubles

if TYPE_CHECKING:
    from ..flows.commands.adopt import Adoption
    from ..flows.commands.design import Calendar, Design

Rows = Sequence[Mapping[str, Any]]

_AREA = ("area", "name", "hours", "month", "hs_m", "hmax_m", "wind_10min_kn", "wind_1min_kn")
_MOTIONS = ("roll_deg", "pitch_deg")
_RESULT = ("area", "hs_m", "hmax_m", "wind_1min_kn", *_MOTIONS)
_FIT = ("fitted_to_m", "data_top_m", "beyond_fit_m")
_SEA = ("heading_deg", "period_s", "speed_kn", "hs_m", "governed_by")
_IN_THE_TABLE = (*_SEA, "in_place_of_kn", "headings_not_in_raos", "condition")
_APPROVALS = ("quantity", "item", "stated_in", "unit", "limit", "approved", "approved_verdict", "own", "own_verdict")
_WIDTH = 116


def show_design(result: "Design", style: Format) -> None:
    columns = [*_AREA, *(name for name in _MOTIONS if name in result.design), "wave_source"]
    if style == "json":
        show_json(result.as_json())
    elif style == "csv":
        columns += ["wind_source", "method", *_FIT]
        show_records(result.area_rows, columns, style)
        say_each("Port taken", result.ports)
    else:
        show(f"{result.voyage}, {result.vessel}" + (f": {result.title}" if result.title else ""))
        way = ""
        if result.distance_nm:
            way = f"; {result.distance_nm:,.0f} nm, {result.design['hours'] / 24:.1f} days at sea"
        show(f"Departure {result.departure_utc:%Y-%m-%d %H:%M} UTC{way}.")
        for port in result.ports:
            show(f"Port taken: {port}")
        _paragraph(result.revision.note)
        _section("Areas", result.area_rows, [*columns, "beyond_fit_m"])
        _show_conditions(result.conditions)
        _show_values(result)
        show_low_approvals(result.low_approvals)
        _show_calibration(result.calibration)
        _show_methods(result)
        _show_simulation(result.simulation)
        _show_slips(result)


def show_calendar(result: "Calendar", style: Format) -> None:
    if style != "json":
        say_each("Port taken", result.ports)
    if style == "json":
        show_json(asdict(result))
    elif style == "csv":
        show_records(result.weeks, style=style)
    else:
        show(f"{result.voyage}: the computed design for a departure in each week, by {result.method}\n")
        weeks = [{**week, "cyclone_share": _share(week["cyclone_share"])} for week in result.weeks]
        _table(weeks, ("week", "departure_utc", *_RESULT, "cyclone_share", "wave_source"))
        show()
        _paragraph(result.cyclone_condition)


def show_adoption(done: "Adoption", style: Format) -> int:
    """Print the voyage's revisions, and return the exit status."""
    revisions, summary = done.revisions, done.summary
    say("\n".join(results(summary)))
    say_troubles(summary)
    if style == "table":
        _table(revisions, list(revisions[0]))
    else:
        show_records(revisions, style=style)
    adopted = revisions[done.revision - 1]
    if done.revision != done.before:
        say(f"Revision {done.revision} of {done.voyage} now counts, in place of revision {done.before}.")
    else:
        say(f"Revision {done.revision} of {done.voyage} counted already. It stays, whatever changes later.")
    if adopted["retrospective"]:
        say("It was computed after the voyage's first report had arrived, and is labelled retrospective.")
    if summary.report:
        say(f"Report: {summary.report}")
    return REFUSED if summary.refused else 0


def show_low_approvals(rows: Rows) -> None:
    _section("The approved responses, which count, beside Hindsea's own for the same sea", rows, _APPROVALS)


def _show_conditions(conditions: Rows) -> None:
    times = ("from_utc", "until_utc")
    rows = [{**row, **{key: row[key] and f"{row[key]:%Y-%m-%d %H:%M}" for key in times}} for row in conditions]
    if _section("Loading conditions", rows, rows[0] if rows else ()):
        show("\nEach design value is that of the worst condition, taken over the whole route.")


def _show_values(result: "Design") -> None:
    whole = result.design
    rows = [_with_its_sea(value) for value in result.value_rows]
    columns = ("quantity", "item", "value", "unit", "limit", "verdict", "area", *_SEA, "basis", "note")
    _section("Design values of the voyage", rows, columns)
    show()
    if any(row.get("heading_deg") is not None for row in rows):
        show("Each response is governed by that wave heading (180 is head seas), mean period, speed and wave height.")
    if whole["mean_periods_s"] and whole["hmax_m"]:
        periods = ", ".join(f"{period:.1f}" for period in whole["mean_periods_s"])
        show(f"Mean periods {periods} s; extreme wave {whole['hmax_m']:.1f} m.")
    if whole["period_range_s"]:
        show("Responses are the worst over mean periods from {:.1f} to {:.1f} s.".format(*whole["period_range_s"]))
    wave = result.working["wave"]
    if wave and wave["paper_hs_m"] and round(wave["paper_hs_m"], 2) < round(wave["hs_m"], 2):
        show(
            f"The floor on calm routes raises the design height from {wave['paper_hs_m']:.2f} to {wave['hs_m']:.2f} m: "
            f"no master avoids a sea under {wave['storm_height_m']:g} m."
        )
    if whole["risk"] is not None:
        show(
            f"With no credit for avoiding storms, the chance of a sea state above {whole['hs_m']:.1f} m "
            f"somewhere on the route is {_percent(whole['risk'])}."
        )
    _paragraph(result.cyclone_condition)
    for value in result.value_rows:
        if rest := {name: detail for name, detail in value["details"].items() if name not in _IN_THE_TABLE}:
            _paragraph(f"{' of '.join(filter(None, (value['quantity'], value['item'])))}: {_listed(rest)}.")


def _with_its_sea(value: Mapping[str, Any]) -> dict[str, Any]:
    sea = {name: value["details"].get(name) for name in _SEA}
    return {**value, **sea, "basis": "approved" if value["approved"] else None}


def _show_calibration(factors: Rows) -> None:
    helps = {True: "yes", False: "no", None: "unknown"}
    rows = [{**row, "of": row["vessel"] or "the fleet", "helps": helps[row["helps"]]} for row in factors]
    title = "Calibration from past voyages, NOT applied"
    if any(row["simulated"] for row in rows):
        title += " (SIMULATED DATA)"
    columns = (
        "quantity",
        "item",
        "basis",
        "value",
        "factor",
        "times_factor",
        "unit",
        "ci_low",
        "ci_high",
        "of",
        "voyages",
        "helps",
    )
    if _section(title, rows, columns):
        show()
        band = height_band(rows[0]["hs_from_m"], rows[0]["hs_to_m"])
        _paragraph(
            f"A factor is observed over predicted in seas of {band}, the design height's own band. as_logged is the "
            "model's error alone; calculated also credits seamanship. helps: whether it lessened the error on voyages "
            "that it was not taken from."
        )


def _show_methods(result: "Design") -> None:
    rows = [{**row, "": "*" if row["chosen"] else None, "risk": _percent(row["risk"])} for row in result.methods]
    columns = ("", "method", "fit", "area", "hs_m", "hmax_m", *_MOTIONS, "risk", "one_in_sea_states")
    if _section("The methods side by side (* is the voyage's)", rows, columns):
        show()
        show("risk: the chance of a higher sea state anywhere on the route, with independent states and no avoidance.")
        fits = [row for row in rows if row["fit_area"]]
        if _section("How far the fits are extrapolated", fits, ("method", "fit", "fit_area", *_FIT)):
            show()
            show("beyond_fit_m: the height above the last class that was fitted, in the area where that is most.")
        else:
            show("The built-in climate is a formula: it has no data to show how far a height is extrapolated.")


def _show_simulation(simulation: Mapping[str, Any] | None) -> None:
    if simulation is None:
        return
    options, rows = dict(simulation["options"]), simulation["distributions"]
    _section(f"The largest values of each of {options.pop('voyages'):,} simulated voyages", rows, list(rows[0]))
    del options["method"], options["fit"]
    show()
    _paragraph(f"{_listed(options)}." + ("" if "limit_m" in options else " The master never holds back."))
    if interval_m := simulation["hs_interval_m"]:
        show(
            "The simulated design height lies between {:.2f} and {:.2f} m (95% sampling interval).".format(*interval_m)
        )


def _show_slips(result: "Design") -> None:
    first, last = result.departure_window_utc
    rows = [
        {
            **row,
            "slip_days": f"{row['slip_days']:+g}",
            "in_window": "yes" if first <= row["departure_utc"] <= last else "no",
            "cyclone_share": _share(row["cyclone_share"]),
        }
        for row in result.slips
    ]
    _section("If the departure slips", rows, ("slip_days", "departure_utc", "in_window", *_RESULT, "cyclone_share"))
    within = [row for row in rows if row["in_window"] == "yes"]
    if within and (worst := max(within, key=lambda row: row["hs_m"]))["hs_m"] > result.design["hs_m"] + 0.05:
        show(
            f"\nA departure on {worst['departure_utc']:%Y-%m-%d} is within the window, and gives {worst['hs_m']:.1f} m "
            f"against the design's {result.design['hs_m']:.1f} m."
        )


def _section(title: str, rows: Rows, columns: Iterable[str]) -> bool:
    if rows:
        show(f"\n{title}\n")
        _table(rows, columns)
    return bool(rows)


def _table(rows: Rows, columns: Iterable[str]) -> None:
    """Rounded, and without the columns that are empty."""
    filled = [name for name in columns if any(row.get(name) is not None for row in rows)]
    show_rows(filled, ([_rounded(row.get(name)) for name in filled] for row in rows))


def _paragraph(text: str) -> None:
    show(textwrap.fill(text, _WIDTH, subsequent_indent="    ", break_on_hyphens=False))


def _listed(details: Mapping[str, Any]) -> str:
    shown = {
        name: f"{detail:.6g}" if abs(detail) >= 100 else f"{detail:.4g}"
        for name, detail in details.items()
        if isinstance(detail, float)
    }
    return ", ".join(f"{name}={shown.get(name, detail)}" for name, detail in details.items() if detail is not None)


def _percent(chance: float | None) -> str | None:
    return None if chance is None else f"{chance:.0%}" if chance >= 0.095 else f"{100 * chance:.2g}%"


def _share(share: float | None) -> str | None:
    return None if share is None else f"{share:.1%}"


def _rounded(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.date()
    if not isinstance(value, float):
        return value
    # A fatigue damage must not read as none.
    return float(f"{value:.2g}") if 1e-9 < abs(value) < 0.1 else round(value, 2)
