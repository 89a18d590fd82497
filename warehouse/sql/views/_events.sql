-- Exceedances, and the values left out that would have been, each with its worst report.
SELECT
    e.voyage, r.vessel, e.quantity, nullif(e.item, '') AS item, e.level, r.time_utc, r.lat, r.lon,
    nullif(e.area, 0) AS area, q.unit, nullif(e.value, 'inf') AS value, e.threshold,
    nullif(abs(e.value - e.threshold), 'inf') AS excess, nullif(e.ratio, 'inf') AS ratio,
    e.area_threshold, e.voyage_threshold, e.started_utc, e.ended_utc, e.reports, e.doubtful,
    coalesce(f.flags, []::VARCHAR[]) AS flags, r.source_file, r.source_part, r.source_line, e.report_id,
    e.judged_on, r.remarks, r.kept_from,
    CASE WHEN e.doubtful AND NOT e.left_out THEN coalesce(
        d.doubts, 'It rests on a doubtful value of another report, or on a sensor whose place is not given.'
    ) END AS doubtful_because,
    e.left_out
FROM store.exceedances e
JOIN store.current_reports r USING (report_id)
LEFT JOIN (
    SELECT report_id, list_sort(list_distinct(list(code))) AS flags
    FROM store.flags SEMI JOIN store.exceedances USING (report_id)
    GROUP BY report_id
) f USING (report_id)
LEFT JOIN (
    SELECT
        report_id,
        string_agg(column_name || ': ' || coalesce(nullif(detail, ''), meaning), ' ' ORDER BY column_name, code) AS doubts
    FROM store.flags f
    JOIN store.flag_kinds USING (code)
    WHERE f.severity = 'doubtful'
    GROUP BY report_id
) d USING (report_id)
LEFT JOIN store.quantities q USING (quantity)
