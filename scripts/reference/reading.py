"""What the readers know: flags and ranges, the words and names that they recognise, and how large a file may be."""

import ast
import inspect
import math
from collections.abc import Iterator
from itertools import pairwise
from types import ModuleType

from hindsea.analytics.comparison.reasons import CAUSES
from hindsea.ingest import limits
from hindsea.ingest.climate.hindcasts import names
from hindsea.ingest.forecasts.grib import MEANINGS
from hindsea.ingest.logs.deck import vocabulary
from hindsea.ingest.routes.lanes import PASSAGES
from hindsea.ingest.voyages import headings
from hindsea.models.core.units import UNITS
from hindsea.models.design import hindcast, simulation
from hindsea.models.logs.columns import COLUMNS
from hindsea.models.logs.flags import FLAGS
from hindsea.models.seakeeping import rao_table

from .markdown import code, page, section, table

_ENDINGS = {"SECONDS": " s", "NM": " nm", "YEARS": " years"}


def flags_page() -> str:
    flags = [(code(name), flag.severity, flag.meaning) for name, flag in FLAGS.items()]
    doubts = [(code(cause.name.lower()), text) for cause, text in CAUSES.items()]
    columns = [
        (
            code(name),
            f"{each.low:g} to {each.high:g}",
            "" if math.isinf(each.usual) else f"{each.usual:g}",
            each.description,
        )
        for name, each in COLUMNS.items()
    ]
    return page(
        "Flags, doubts and the columns of a log",
        "[Quality control](../method/quality.md) explains the severities.",
        section("Flags", table(("code", "severity", "meaning"), flags)),
        section(
            "Doubts",
            "The `doubt` of a possible exceedance is a flag's code, or one of these.",
            table(("doubt", "why the value is only possible, and what settles it"), doubts),
        ),
        section("Columns", table(("column", "possible", "doubtful above", "meaning"), columns)),
    )


def words_page() -> str:
    terms = [
        (term or "(passed over)", code(*words.split()), code(*vocabulary.IN_OTHER_LANGUAGES.get(term, "").split()))
        for term, words in vocabulary.SYNONYMS.items()
    ]
    voyages = [(code(key), code(*words.split())) for key, words in headings.SYNONYMS.items()]
    units = [(code(symbol), code(*unit.names)) for symbol, unit in UNITS.items()]
    variables = {
        "Significant height": names.HEIGHTS,
        **{f"Period, {code(kind)}": each for kind, each in names.PERIODS.items()},
        "Peak frequency": names.PEAK_FREQUENCIES,
        "Eastward wind": names.EASTWARD,
        "Northward wind": names.NORTHWARD,
        "Wind speed": names.SPEEDS,
        "Wave direction": names.WAVE_DIRECTIONS,
        "Wind direction": names.WIND_DIRECTIONS,
    }
    fields = [
        (", ".join(map(str, numbers)), str(centre or "any"), code(column), code(period))
        for (centre, *numbers), (column, period) in MEANINGS.items()
    ]
    return page(
        "Words and names that Hindsea recognises",
        "Case does not matter in headers, headings and the names of variables.",
        section("Headers of deck logs", table(("term", "words", "more words in other languages"), terms)),
        section("Headings of `voyages.csv`", table(("word", "other words for it"), voyages)),
        section("Units", table(("unit", "other spellings"), units)),
        section("Passages that a route can avoid", code(*PASSAGES)),
        section(
            "Variables of hindcasts and forecasts",
            table(("quantity", "names, the preferred first"), [(key, code(*each)) for key, each in variables.items()]),
        ),
        section(
            "Fields of GRIB2",
            "Centre 7 is NOAA, and 98 is ECMWF. Of several fields for one column, the first is preferred.",
            table(("discipline, category, number", "centre", "read as", "kind of period"), fields),
        ),
    )


def size_limits_page() -> str:
    header = ("limit", "on")
    return page(
        "Size limits",
        "Each limit is far above real use. A file past one is refused before the work starts, with the figure and the "
        "limit. The bounds on [settings](settings.md) and [other keys](voyage-keys.md) stand beside each key.",
        section("Files and routes", table(header, _limits(limits))),
        section("RAOs", table(header, _limits(rao_table))),
        section("Simulations", table(header, [*_limits(simulation), *_limits(hindcast)])),
    )


def _limits(module: ModuleType) -> Iterator[tuple[str, str]]:
    """The value and the docstring of each public constant that is a whole number."""
    for statement, following in pairwise(ast.parse(inspect.getsource(module)).body):
        match statement:
            case ast.Assign([ast.Name(name)], ast.Constant(int(value))) if not name.startswith("_"):
                if not isinstance(following, ast.Expr):
                    raise ValueError(f"{module.__name__}.{name} has no docstring, so the manual cannot describe it.")
                ending = name.rpartition("_")[2]
                figure = limits.in_words(value) if ending == "BYTES" else f"{value:,}{_ENDINGS.get(ending, '')}"
                yield figure, ast.literal_eval(following.value)
