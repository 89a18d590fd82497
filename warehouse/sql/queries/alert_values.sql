-- The worst value of each `wanted` voyage, quantity and item: beyond its threshold, possibly so, near it, or left out.
-- A limit under [limits] has rows of its own, beside those of the design, and one for each event of the weather's.
WITH of_any_voyage AS (
    SELECT
        CASE WHEN left_out THEN 'suspect' ELSE 'exceeded' END AS kind, voyage, quantity, item, value, threshold, ratio,
        doubtful AND NOT left_out AS doubtful, report_id, judged_on, NULL AS because, level,
        CASE WHEN level = 'limit' AND judged_on <> 'condition' THEN started_utc END AS event_utc,
        CASE WHEN NOT left_out AND judged_on IS DISTINCT FROM 'condition' THEN started_utc END AS started_utc
    FROM store.exceedances
    WHERE level <> 'area'
    UNION ALL
    SELECT
        'possible', voyage, quantity, item, value, threshold, ratio, false, report_id, NULL, because, level,
        CASE WHEN level = 'limit' THEN started_utc END, started_utc
    FROM store.possible_exceedances p
    -- A value that is itself left out is told as suspect.
    WHERE level <> 'area' AND NOT EXISTS (
        FROM store.exceedances e
        WHERE e.left_out AND e.level = p.level AND e.report_id = p.report_id AND e.quantity = p.quantity
            AND p.doubt <> 'not_at_one_time'
    )
    UNION ALL
    SELECT
        'near', voyage, quantity, item, judged_value, threshold, ratio, false, report_id, judged_on, NULL, level, NULL,
        NULL
    FROM (
        SELECT *, 'voyage' AS level FROM store.comparisons
        WHERE area = -1 AND (limit_in_force IS NULL OR limit_in_force IS DISTINCT FROM limit_value)
        UNION ALL BY NAME
        SELECT *, 'limit' AS level FROM store.stated_limits
    )
    WHERE verdict <> 'exceeded' AND ratio < 1
        AND ratio >= (SELECT value::DOUBLE FROM store.settings WHERE name = 'alerts.near_ratio')
),
found AS MATERIALIZED (FROM of_any_voyage WHERE voyage IN (FROM wanted))
SELECT
    f.*, v.declared, q.label, q.unit, q.against, r.vessel, r.time_utc, r.lat, r.lon, r.source_file,
    r.source_part, r.source_line, array_to_string(l.flags, ', ') AS flags, r.remarks, r.kept_from
FROM found f
JOIN store.voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
JOIN store.current_reports r USING (report_id)
LEFT JOIN (
    SELECT report_id, list_sort(list_distinct(list(code))) AS flags
    FROM store.flags SEMI JOIN found USING (report_id)
    GROUP BY report_id
) l USING (report_id)
-- A value that is left out with no flag only gave way to a measured one.
WHERE kind <> 'suspect' OR l.flags IS NOT NULL
QUALIFY row_number() OVER (
    PARTITION BY kind, f.level, f.event_utc, f.voyage, f.quantity, f.item, f.doubtful,
        CASE WHEN kind = 'suspect' THEN r.time_utc END
    ORDER BY f.ratio DESC, r.time_utc, f.report_id
) = 1
ORDER BY f.voyage, f.ratio DESC, q.position, f.item, r.time_utc, f.level
