"""Finds each figure of the pages' tables in the public views, so that no two pages can differ on one.

A table is known by its headings. Each of its rows must be a row of a query whose columns have those headings, to the
places that the page prints. A column of figures that no query has is a failure too.
"""

import math
import re

_LABEL = "(SELECT label FROM quantities q WHERE q.quantity = t.quantity)"
_NAMED = f"{_LABEL} || coalesce(' (' || item || ')', '') AS Quantity"
_OWN = "voyage = coalesce($voyage, voyage)"
_MINUTE = "'%Y-%m-%d %H:%M'"
_RATE = f"""{_LABEL} AS Quantity, [exceeded, n] AS Exceeded, rate AS Rate, [ci_low, ci_high] AS "Interval", nominal_rate AS "Design accepts",
    expected_rate AS "Expected if no storm is avoided", [exceeded_without_doubtful, n_without_doubtful] AS "Without doubtful values",
    [exceeded_with_doubts, n] AS "With possible exceedances", population AS Population"""
_JUDGED = f"""{_NAMED}, ratio AS Ratio, observed AS Observed, engineering AS "Design, planned", sailed AS "Design, sailed", coverage AS Coverage,
    calculated AS "Calculated, worst heading", calculated_as_logged AS "Calculated, her heading", CASE WHEN limit_value = threshold THEN threshold END AS "Limit\""""
_ENTRY = f"""voyage AS Voyage, strftime(time_utc, {_MINUTE}) AS "Time", area AS Area, {_NAMED}, value AS "Value", value AS "At worst",
    threshold AS Threshold, ratio AS Ratio, source_line AS Line"""
_WAVES = "quantity = 'wave_height'"


def _ratio_of(quantity):
    return f"any_value(ratio) FILTER (quantity = '{quantity}')"


def _band(from_m):
    figures = "CASE WHEN ci_low IS NULL THEN [factor, voyages] ELSE [factor, ci_low, ci_high] END"
    return f'any_value({figures}) FILTER (hs_from_m = {from_m}) AS "{from_m} to {from_m + 2} m"'


QUERIES = {
    ("Answer",): f"""SELECT {_RATE}, CASE WHEN voyages_to_settle > 0 THEN least(voyages_to_settle, 1000) END AS "More voyages needed, at this rate" FROM exceedance_stats t
        WHERE CASE WHEN $area IS NULL THEN "grouping" = 'all' AND level = 'voyage' ELSE "grouping" = 'area' AND group_name = $area::VARCHAR END""",
    ("Counting",): f"""SELECT {_RATE}, CASE level WHEN 'area' THEN 'crossings' ELSE 'voyages' END AS Counting, group_name AS "Group" FROM exceedance_stats t""",
    ("Quantity", "Exceeded", "Rate"): f"""SELECT {_RATE} FROM exceedance_stats t WHERE "grouping" = 'all' AND level = 'voyage'""",
    ("Run", "Rate"): f"""SELECT run AS Run, population AS Population, [exceeded, n] AS Exceeded, rate AS Rate, [ci_low, ci_high] AS "Interval",
        expected_rate AS "Expected if no storm is avoided" FROM exceedance_history WHERE {_WAVES} AND level = 'voyage'""",
    ("Run", "Became"): f"SELECT run AS Run, voyage AS Voyage, {_NAMED}, ratio AS Ratio FROM verdict_changes t",
    ("Nearest on",): f"SELECT {_NAMED}, limit_ratio AS Ratio, limit_verdict AS Verdict, coverage AS Coverage FROM voyage_comparisons t WHERE {_OWN}",
    ("Area", "Verdict"): f"SELECT area AS Area, {_JUDGED} FROM comparisons t WHERE {_OWN}",
    ("Verdict",): f"SELECT {_JUDGED} FROM voyage_comparisons t WHERE {_OWN}",
    ("Chance of exceeding ahead",): f"""SELECT voyage AS Voyage, {_NAMED}, chance_ahead AS "Chance of exceeding ahead", used AS "Ratio so far", worst AS "Worst so far",
        CASE against WHEN 'design' THEN threshold END AS "Design value", CASE against WHEN 'limit' THEN threshold END AS "Limit", coverage AS Coverage,
        remaining_h / 24 AS "Days to go, from her last report" FROM outlook t WHERE {_OWN}""",
    ("Began",): f"""SELECT voyage AS Voyage, strftime(started_utc, {_MINUTE}) AS Began, ratio AS Ratio, [value, threshold] AS "Worst exceedance"
        FROM events WHERE {_OWN} AND ($area IS NULL OR list_contains(areas, $area))""",
    ("At worst",): f"SELECT {_ENTRY} FROM possible_exceedances t WHERE {_OWN}",
    ("Threshold",): f"SELECT {_ENTRY} FROM (FROM exceedances UNION ALL BY NAME FROM left_out_exceedances) t WHERE {_OWN} AND area IS NOT DISTINCT FROM coalesce($area, area)",
    ("Hours apart",): f"""SELECT hours_apart AS "Hours apart", distance_nm AS "Distance, nm", sea_height_m AS "Sea, m", swell_height_m AS "Swell, m", swell2_height_m AS "Second swell, m",
        sea_period_s AS "Sea period, s", swell_period_s AS "Swell period, s", swell2_period_s AS "Second swell period, s",
        total_height_m AS "Total, m", wave_height_m AS "Waves, m", usable_wave_height_m AS "Waves that count, m",
        wind_speed_kn AS "Wind, kn", wind_max_kn AS "Highest wind, kn", roll_max_deg AS "Largest roll, deg", pitch_max_deg AS "Largest pitch, deg", source_line AS Line
        FROM exceedance_evidence WHERE {_OWN}""",
    ("Why", "Status", "Voyage"): """SELECT voyage AS Voyage, greatest(max(ratio) FILTER (verdict = 'exceeded'), max(limit_ratio) FILTER (limit_verdict = 'exceeded')) AS "Worst ratio"
        FROM voyage_comparisons GROUP BY ALL""",
    ("Voyage", "Departure"): f"""SELECT voyage AS Voyage, {_ratio_of("wave_height")} AS "Wave height", {_ratio_of("wind_speed")} AS "Mean wind", {_ratio_of("roll")} AS Roll,
        {_ratio_of("pitch")} AS Pitch, any_value(threshold) FILTER ({_WAVES}) AS "Design wave", any_value(observed) FILTER ({_WAVES}) AS "Highest logged",
        any_value(coverage) FILTER ({_WAVES}) AS Coverage FROM voyages LEFT JOIN voyage_comparisons USING (voyage) GROUP BY ALL""",
    ("Voyage", "Entered"): f"""SELECT voyage AS Voyage, hours AS Hours, any_value(coalesce(sailed, engineering)) FILTER ({_WAVES}) AS "Area's design wave",
        any_value(observed) FILTER ({_WAVES}) AS "Highest logged", {_ratio_of("wave_height")} AS Waves, {_ratio_of("wind_speed")} AS Wind,
        any_value(coverage) FILTER ({_WAVES}) AS Coverage FROM crossings LEFT JOIN comparisons USING (voyage, area) WHERE area = $area GROUP BY voyage, route, hours""",
    ("Area", "Wave climate"): f"""SELECT area AS Area, any_value(hours) FILTER (route = 'engineering') AS "Planned hours", any_value(hours) FILTER (route = 'sailed') AS "Sailed hours",
        nullif(any_value(assumed_hours) FILTER (route = 'sailed'), 0) AS "Of them assumed" FROM crossings WHERE {_OWN} GROUP BY ALL""",
    ("Area", "Crossings"): f"""SELECT area AS Area, population AS Population, count(*) AS Crossings, sum(x.hours) AS Hours, max(observed) AS "Highest waves", max(ratio) AS "Highest share of design",
        count(*) FILTER (verdict = 'exceeded') AS Exceeded, count(*) FILTER (verdict = 'unknown') AS Unknown
        FROM crossings x JOIN voyages USING (voyage) LEFT JOIN (FROM comparisons WHERE {_WAVES}) USING (voyage, area) WHERE route = 'sailed' GROUP BY ALL""",
    ("Factor",): f"""SELECT vessel AS Vessel, population AS Population, {_LABEL} AS Quantity, voyages AS Voyages, factor AS Factor, [ci_low, ci_high] AS "Interval",
        error_without AS "Error, uncalibrated", error_with AS "Error, calibrated", "relative" AS "Over the other vessels", crew_factor AS "Crew's waves" FROM calibration t""",
    ("Pairs",): f"""SELECT population AS Population, {_LABEL} AS Quantity, n AS Pairs, bias AS Bias, rmse AS RMSE, scatter_index AS "Scatter index", correlation AS Correlation,
        median_ratio AS "Ratio of medians", p90_ratio AS "Of 90th percentiles", p99_ratio AS "Of 99th", share_above AS "Above prediction" FROM agreement t WHERE vessel IS NULL""",
    ("Periods logged",): f"""SELECT voyage AS Voyage, condition AS Condition, n AS "Periods logged", logged_period_s AS "Their median", resonant_n AS Resonant, resonant_period_s AS "Median of those",
        natural_period_s AS "Natural period", stated_gm_m AS "Stated GM", implied_gm_m AS "Implied GM", [implied_gm_low_m, implied_gm_high_m] AS "Its interval, m",
        gm_ratio AS "Implied over stated" FROM roll_periods WHERE {_OWN}""",
    ("Condition", "Until"): f"""SELECT condition AS Condition, displacement_t AS Displacement, draft_m AS Draft, gm_m AS GM, roll_period_s AS "Roll period" FROM loading_conditions WHERE {_OWN}""",
    ("Spent",): f"""SELECT {_NAMED}, judged_value AS Spent, engineering AS Predicted, threshold AS Allowed FROM voyage_comparisons t WHERE {_OWN}""",
    ("Least factor to rely on",): f"""SELECT {_LABEL} AS Quantity, n AS Voyages, coalesce(min(factor) FILTER (rate <= 0.05), max(factor)) AS "Least factor that would have sufficed",
        CASE WHEN min(exceeded) > 0 OR min(ci_high) <= 0.05 THEN coalesce(min(factor) FILTER (ci_high <= 0.05), max(factor)) END AS "Least factor to rely on"
        FROM margin_curve t GROUP BY t.quantity, population, n""",
    ("Against", "Quantity"): f"""SELECT {_LABEL} AS Quantity, population AS Population, {", ".join(map(_band, (0, 2, 4, 6)))}
        FROM calibration_by_height t WHERE vessel IS NULL GROUP BY t.quantity, population, basis""",
    ("Revision",): f"""SELECT revision AS Revision, hs_m AS "Design wave" FROM revisions WHERE {_OWN}""",
    ("Median height",): """SELECT hs_median_m AS "Median height", hs_p90_m AS "Exceeded by 1 in 10", hs_p99_m AS "By 1 in 100", storm_share AS "Share from 4 m",
        wind_mean_ms * 3600 / 1852 AS "Mean wind", wind_std_ms * 3600 / 1852 AS "Wind's standard deviation" FROM climate WHERE area = $area""",
    ("Correction",): f"""SELECT {_LABEL} AS Quantity, reports AS Reports, voyages AS Voyages, effective_reports AS "Equal to independent reports", factor AS Correction FROM fleet_climate t WHERE area = $area""",
    ("File", "Status"): """SELECT source_file AS File, file_version AS Version, rows_stored AS "Stored", rows_rejected AS Rejected, rows_skipped AS Skipped FROM files""",
}  # fmt: skip
"""The first whose headings a table has is its query."""

_IN_NO_VIEW = {
    "Lasted",
    "Highest of the rest",
    "Limits",
    "Limit then",
    "From the seas as logged",
    "No report: from the climate",
}
_IN_THEIR_UNIT = (
    "Observed",
    "Design,",
    "Design value",
    "Calculated",
    "Limit",
    "Value",
    "At worst",
    "Threshold",
    "Worst so",
    "Worst ex",
)
"""Where a percentage is the quantity's own unit, and no share."""
_FIGURE = re.compile(r"(?<![\w.])([-+]?\d[\d,]*(?:\.(\d+))?)(%?)")


def _says(head, text, expected):
    """Whether a cell has the text, or else the figures to the places that it prints."""
    if isinstance(expected, str):
        return text == expected
    wanted = [each for each in (expected if isinstance(expected, list) else [expected]) if each is not None]
    printed = _FIGURE.findall(text.rpartition(": ")[2])
    if len(wanted) == 2 and len(printed) == 1:  # an interval whose ends print alike
        printed *= 2
    return len(printed) == len(wanted) and all(
        math.isclose(
            float(digits.replace(",", "")),
            value * (100 if sign and not head.startswith(_IN_THEIR_UNIT) else 1),
            abs_tol=10 ** -len(places) * (1 if re.search("under|over", text) else 0.5001),
        )
        for (digits, places, sign), value in zip(printed, wanted, strict=True)
    )


def differences(yard, read):
    """The rows of the pages that are no row of a view, and how many figures were compared."""
    wrong, compared, connection = [], 0, yard.analyst.reading(yard.root)
    for path in sorted(set(yard.root.glob("reports/**/*.html")) - set(yard.root.glob("reports/daily/*"))):
        page = read(path)
        about = {
            "voyage": page.heading if path.parent.name == "voyages" else None,
            "area": int(path.stem) if path.parent.name == "areas" else None,
        }
        for table in page.tables:
            heads = table.heads
            if not (query := next((text for key, text in QUERIES.items() if set(key) <= set(heads)), None)):
                continue
            found = connection.execute(query, {name: value for name, value in about.items() if f"${name}" in query})
            names, rows = [each[0] for each in found.description], found.fetchall()
            unchecked = set(table.numeric) - set(names) - _IN_NO_VIEW - ({"Value"} if "Nearest on" in heads else set())
            wrong += [(path.name, "no query has", head) for head in unchecked]
            for cells in table.rows:
                shown = {head: text for head, text in zip(heads, cells, strict=True) if head in names}
                if "Area" in shown:
                    shown["Area"] = shown["Area"].partition(" ")[0]
                compared += sum(len(_FIGURE.findall(text)) for text in shown.values())
                views = (dict(zip(names, row, strict=True)) for row in rows)
                if not any(all(_says(head, text, view[head]) for head, text in shown.items()) for view in views):
                    wrong.append((path.name, shown))
    return wrong, compared
