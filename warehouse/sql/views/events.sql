-- One row per spell of weather in which anything was, or may have been, exceeded. It joins a voyage's rows of
-- `exceedances` and `possible_exceedances` that lie within twice `comparison.coverage_h` of each other, whatever their
-- quantity, point or area. A sum takes part when it passes its threshold; what the loading condition alone exceeds
-- is no weather, and takes none. The figures are those of the gravest row: one beyond a voyage's design value or a
-- limit before one beyond an area's, then a proven one before a possible one, then by ratio.
--
-- started_utc: The time of its first report beyond a threshold.
-- ended_utc: The time of its last.
-- quantities: Every quantity that was, or may have been, beyond any threshold.
-- ratio: The gravest value over its threshold, or the reverse where lower is worse; NULL if it is above every figure.
-- proven: Whether the gravest row is one of `exceedances`.
-- level: `voyage` for the voyage's design value, `limit` for one under `[limits]`, `area` for an area's alone.
-- quantity: The quantity of the gravest row.
-- value: Its value; NULL if it is above every figure.
-- threshold: The threshold of that level.
-- doubtful: Whether that row rests on doubtful values.
-- exceeded_quantities: Those that are proven beyond the voyage's design value or a limit.
-- possible_quantities: The others that may have been beyond one.
-- areas: The sea areas of its rows.
-- entries: How many rows it joins.
WITH entries AS (
    SELECT
        e.* REPLACE (
            CASE WHEN quantity = 'fatigue_damage' THEN started_utc ELSE ended_utc END AS ended_utc
        ),
        q.unit, q.position
    FROM (
        SELECT *, true AS proven FROM store.exceedances WHERE NOT left_out AND judged_on IS DISTINCT FROM 'condition'
        UNION ALL BY NAME
        SELECT *, false AS proven, false AS doubtful FROM store.possible_exceedances
    ) e
    LEFT JOIN store.quantities q USING (quantity)
),
marked AS (
    SELECT
        *,
        epoch(started_utc - max(ended_utc) OVER (
            PARTITION BY voyage ORDER BY started_utc ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        )) / 3600 > (SELECT 2 * value::DOUBLE FROM store.settings WHERE name = 'comparison.coverage_h') AS opens
    FROM entries
),
spells AS (
    SELECT
        voyage, min(started_utc) AS started_utc, max(ended_utc) AS ended_utc, count(*) AS entries,
        list_sort(list_distinct(list(quantity))) AS quantities,
        list_sort(list_distinct(list(CASE WHEN level <> 'area' AND proven THEN quantity END))) AS exceeded,
        list_sort(list_distinct(list(CASE WHEN level <> 'area' THEN quantity END))) AS grave,
        list_sort(list_distinct(list(nullif(area, 0)))) AS areas,
        unnest(arg_min(
            struct_pack(ratio, proven, level, quantity, item, unit, value, threshold, doubtful, report_id),
            (level = 'area', NOT proven, -coalesce(ratio, 'inf'), position, item, level, report_id)
        ))
    FROM (SELECT *, count(*) FILTER (opens) OVER (PARTITION BY voyage ORDER BY started_utc) AS spell FROM marked)
    GROUP BY voyage, spell
)
SELECT
    voyage, started_utc, ended_utc, quantities, nullif(ratio, 'inf') AS ratio, proven, level, quantity,
    nullif(item, '') AS item, unit, nullif(value, 'inf') AS value, threshold, doubtful, report_id,
    exceeded AS exceeded_quantities,
    list_filter(grave, lambda name: NOT list_contains(exceeded, name)) AS possible_quantities, areas, entries
FROM spells
