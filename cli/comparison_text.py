"""What `hindsea design` prints for several files."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

from .output import Format, show, show_json, show_rows

if TYPE_CHECKING:
    from ..flows.commands.design_comparison import DesignComparison

_SHARES = ("risk", "cyclone_share")
_LONGEST_LIST = 6


def show_comparison(result: "DesignComparison", style: Format) -> None:
    from ..flows.commands.design_comparison import COLUMNS

    if style == "json":
        show_json(result.as_json())
    elif style == "csv":
        show_rows([*COLUMNS, *result.names], _csv_rows(result), style)
    else:
        _show_tables(result)


def _csv_rows(result: "DesignComparison") -> Iterator[list[Any]]:
    for section, rows in (("input", result.inputs), ("passage", result.passage)):
        yield from ([section, row["key"], None, None, *row["values"]] for row in rows)
    for section in ("value", "limit", "verdict"):
        for row in result.values:
            if section == "value" or any(each is not None for each in row[f"{section}s"]):
                unit = None if section == "verdict" else row["unit"]
                yield [section, row["quantity"], row["item"], unit, *row[f"{section}s"]]


def _show_tables(result: "DesignComparison") -> None:
    names = result.names
    for name, design in zip(names, result.designs, strict=True):
        show(f"{name}, {design.vessel}" + (f": {design.title}" if design.title else ""))
    if result.inputs:
        show("\nWhat differs in the inputs\n")
        show_rows(["key", *names], ([row["key"], *map(_input, row["values"])] for row in result.inputs))
    else:
        show("\nTheir inputs are the same.")
    show("\nThe passages\n")
    passage = ([row["key"], *(_of_passage(row["key"], each) for each in row["values"])] for row in result.passage)
    show_rows(["key", *names], passage)
    show("\nDesign values of the voyages\n")
    heads, rows = ["quantity", "item", "unit"], [[row["quantity"], row["item"], row["unit"]] for row in result.values]
    for place, name in enumerate(names):
        heads += [name, "change", ""]
        for cells, row in zip(rows, result.values, strict=True):
            value = row["values"][place]
            cells += [value and float(f"{value:.5g}"), _change(row["values"], place), _remark(row, place)]
    kept = [index for index, head in enumerate(heads) if head in names or any(row[index] for row in rows)]
    show_rows([heads[index] for index in kept], ([row[index] for index in kept] for row in rows))
    show(f"\nchange: from {names[0]}. A blank value is unknown or unbounded, or that file does not ask for it.")
    show("risk: the chance of a sea state above the design wave anywhere on the route, with no storm avoided.")
    show("cyclone_share: of past sailings, those that came near a tropical cyclone. No design value covers one.")


def _input(value: Any) -> str | None:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, Mapping):
        return "given"
    if isinstance(value, list | tuple):
        is_short = len(value) <= _LONGEST_LIST and not any(isinstance(each, Mapping | list | tuple) for each in value)
        return ", ".join(str(_input(each)) for each in value) if is_short else f"a list of {len(value):,}"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else None if value is None else str(value)


def _of_passage(key: str, value: Any) -> str | None:
    if isinstance(value, float):
        return f"{value:.1%}" if key in _SHARES else f"{value:,.{1 if key == 'hmax_m' else 0}f}"
    return None if value is None else str(value)


def _change(values: Sequence[float | None], place: int) -> str | None:
    first, own = values[0], values[place]
    if place == 0 or not first or own is None or abs(change := (own - first) / abs(first)) < 0.0005:
        return None
    return f"{change:+.1%}"


def _remark(row: Mapping[str, Any], place: int) -> str:
    verdict, limit = row["verdicts"][place], row["limits"][place]
    judged = f"{verdict} (limit {limit:.5g})" if verdict and limit is not None else verdict
    return ", ".join(filter(None, ["approved" if row["approved"][place] else None, judged]))
