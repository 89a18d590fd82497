"""What Hindsea gives: its quantities, the results of its checks, and the views of the warehouse."""

from pathlib import Path

import duckdb

from hindsea.flows.commands.assess import assess
from hindsea.models.core.results import Result
from hindsea.models.core.working import STATED
from hindsea.models.voyage.quantities import QUANTITIES
from hindsea.warehouse.schema import OFFLINE, bring_up_to_date
from hindsea.warehouse.views import column_types, views

from .markdown import code, page, section, table

_EXAMPLES = Path(__file__).parents[2] / "examples"
_MULTIHULL = {
    "long_term": None,
    "high_speed.seas": [],
    "high_speed.side_force_arm_m": 5,
    "high_speed.still_water_moment_t_m": 1000,
}
_CATAMARAN = {"hull": "catamaran", "block_coefficient": 0.5, "wave_coefficient": 7}
_TRIMARAN = {"hull": "trimaran", "side_hull_length_m": 35, "side_hull_draft_m": 1, "side_hulls_displacement_t": 100}
_ASSESSED = (
    *((name, {}) for name in ("jack-up", "rig-move/tender/securing", "destroyer-lift", "allowable-kg", "frigate")),
    ("fast-monohull", {}),
    *(
        ("fast-monohull", _MULTIHULL | {f"high_speed.{key}": value for key, value in hull.items()})
        for hull in (_CATAMARAN, _TRIMARAN)
    ),
)
"""Each example, with the changes that make it give further results."""


def quantities_page() -> str:
    rows = [
        (code(each.name), code(each.design_key), each.unit, each.against, each.description)
        for each in QUANTITIES.values()
    ]
    return page(
        "Quantities",
        "These are predicted and judged along a voyage. `[design]` and `[limits]` name each by its key.",
        table(("quantity", "key", "unit", "judged against its", "meaning"), rows),
    )


def results_page() -> str:
    sections: dict[str, dict[str, Result]] = {}
    for example, changes in _ASSESSED:
        for result in assess(_EXAMPLES / f"{example}.toml", changes).checks:
            if result.value is not None:
                sections.setdefault(result.section, {}).setdefault(result.name, result)
    return page(
        "Results of the checks",
        "These are the results that `hindsea assess` gives for the files in `examples/`, each with the formula or "
        "method that it declares there. Other inputs can choose another formula: `assess --pdf` prints yours.",
        *(
            section(code(name), table(("result", "unit", "formula", "method"), map(_result, results.values())))
            for name, results in sections.items()
        ),
    )


def _result(result: Result) -> tuple[str, ...]:
    working = result.working or STATED
    return code(result.name), result.unit, code(working.formula), working.words


def dictionary_page() -> str:
    parts = []
    with duckdb.connect(config=OFFLINE) as connection:
        bring_up_to_date(connection, "an empty database")
        for view in sorted((view for view in views() if view.is_public), key=lambda view: view.name):
            columns = [(code(name), kind, view.describe(name)) for name, kind in column_types(connection, view).items()]
            parts.append(section(view.name, view.description, table(("column", "type", "meaning"), columns)))
    return page(
        "Data dictionary",
        "These are the views of `warehouse.duckdb`. They keep their names and columns in later releases; the schemas "
        "`store` and `journal` are private. Times are UTC, and missing is NULL.",
        *parts,
    )
