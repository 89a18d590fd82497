"""How the view `events` joins exceedances, on rows that are given to it directly."""

import duckdb
import pytest

from hindsea.models.voyage.quantities import SUMMED
from hindsea.warehouse.views import views

PROVEN = [
    # voyage, quantity, item, level, ratio, from and to in hours, judged on
    ("storm", "wave_height", "", "voyage", 1.1, 0, 60, "observed"),
    ("storm", "roll", "", "area", 1.6, 6, 6, "observed"),
    ("storm", "acceleration_y", "top", "voyage", 1.2, 84, 90, "as_logged"),
    ("storm", "acceleration_y", "cog", "limit", 1.15, 84, 84, "as_logged"),
    ("storm", "wave_height", "", "area", 1.3, 115, 115, "observed"),
    ("tips", "cribbing_pressure", "", "voyage", float("inf"), 0, 0, "as_logged"),
    ("tips", "wave_height", "", "voyage", 3, 0, 0, "observed"),
    ("sums", "gm", "", "voyage", 1.5, 0, 500, "condition"),
    *(("sums", name, "", "voyage", 1.4, 100, 500, "as_logged") for name in SUMMED),
    ("sums", "wave_height", "", "voyage", 1.1, 400, 400, "observed"),
]
POSSIBLE = [
    ("storm", "pitch", "", "voyage", 2, 0, 6, None),
    ("storm", "wave_height", "", "voyage", 1.9, 12, 12, None),
    ("storm", "roll", "", "voyage", 1.05, 115, 121, None),
]


@pytest.fixture(scope="module")
def events():
    with duckdb.connect() as connection:
        connection.execute(
            "CREATE SCHEMA store; CREATE TABLE store.quantities (quantity VARCHAR, unit VARCHAR, position INTEGER);"
            "CREATE TABLE store.settings AS SELECT 'comparison.coverage_h' AS name, '12' AS value"
        )
        for table, rows, own in (
            ("exceedances", PROVEN, "judged_on, false AS left_out, false AS doubtful"),
            ("possible_exceedances", POSSIBLE, "'no_heading' AS doubt"),
        ):
            connection.execute(
                f"CREATE TABLE store.{table} AS SELECT voyage, quantity, item, level, ratio::DOUBLE AS ratio, {own}, "
                "1.0::DOUBLE AS value, 1 AS threshold, 1 AS area, 1 AS report_id, "
                "make_timestamp(a * 3600000000) AS started_utc, make_timestamp(b * 3600000000) AS ended_utc "
                f"FROM (VALUES {', '.join(['(?, ?, ?, ?, ?, ?, ?, ?)'] * len(rows))}) "
                "t(voyage, quantity, item, level, ratio, a, b, judged_on)",
                [value for row in rows for value in row],
            )
        found = connection.sql(next(view.select for view in views() if view.name == "events"))
        hours = "*, epoch(started_utc) / 3600 AS from_h, epoch(ended_utc) / 3600 AS to_h"
        rows = found.select(hours).order("from_h").to_arrow_table().to_pylist()
    return lambda voyage, *names: [tuple(row[name] for name in names) for row in rows if row["voyage"] == voyage]


def test_a_storm_is_one_event_until_more_than_a_day_passes_with_nothing_exceeded(events):
    assert events("storm", "from_h", "to_h", "entries", "quantities") == [
        (0, 90, 6, ["acceleration_y", "pitch", "roll", "wave_height"]),
        (115, 121, 2, ["roll", "wave_height"]),
    ]


def test_an_event_has_the_figures_of_its_gravest_entry_and_keeps_the_possible_apart(events):
    assert events("storm", "ratio", "item", "proven", "exceeded_quantities", "possible_quantities") == [
        (1.2, "top", True, ["acceleration_y", "wave_height"], ["pitch"]),
        (1.05, None, False, [], ["roll"]),
    ]
    assert events("tips", "quantity", "ratio") == [("cribbing_pressure", None)]


def test_what_stays_exceeded_in_any_weather_does_not_join_storms(events):
    assert events("sums", "from_h", "to_h", "quantities") == [(100, 100, sorted(SUMMED)), (400, 400, ["wave_height"])]
