-- One row per report, quantity and item, for the responses recomputed from what was observed.
--
-- observed: The usable logged value, for a quantity that can be logged or measured.
-- calculated: The response at the worst heading and the likely periods, or as logged if that is worse. A
--   motion's extreme is that of the time since the report before; every other is that of three hours.
-- calculated_as_logged: The response at the logged heading and speed, in the logged sea and swell.
SELECT
    s.voyage, r.time_utc, nullif(r.area, 0) AS area, s.quantity, nullif(s.item, '') AS item, q.unit, s.observed,
    nullif(s.calculated, 'inf') AS calculated, nullif(s.calculated_as_logged, 'inf') AS calculated_as_logged,
    s.report_id
FROM store.responses s
JOIN store.current_reports r USING (report_id)
LEFT JOIN store.quantities q USING (quantity)
