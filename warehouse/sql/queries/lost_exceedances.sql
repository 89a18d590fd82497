-- Of the `earlier` exceedances, those that the ship no longer has at their level, with her report of that time today.
WITH standing AS (
    SELECT e.*, p.vessel FROM store.exceedances e JOIN store.placed p USING (report_id) WHERE NOT e.left_out
),
lost AS MATERIALIZED (
    SELECT e.*
    FROM earlier e
    WHERE NOT EXISTS (
        FROM standing s
        WHERE (s.voyage = e.voyage OR s.vessel = e.vessel) AND s.quantity = e.quantity AND s.item = e.item
            AND s.started_utc <= e.ended_utc AND e.started_utc <= s.ended_utc AND s.level IN ('voyage', e.level)
    )
),
today AS (
    SELECT
        r.vessel, r.time_utc,
        arg_max({file: r.source_file, line: r.source_line}, o.arrival) FILTER (a.run > (FROM since)) AS correction,
        bool_or(r.report_id IN (SELECT report_id FROM store.flags WHERE code = 'rejected')) AS rejected
    FROM store.current_reports r
    SEMI JOIN lost USING (vessel, time_utc)
    JOIN store.reports o USING (report_id)
    JOIN journal.arrivals a ON a.file_id = o.arrival
    GROUP BY r.vessel, r.time_utc
)
SELECT
    lost.*, today.vessel IS NOT NULL AS is_reported, today.correction, today.rejected,
    lost.voyage IN (SELECT voyage FROM store.voyages) AS is_known
FROM lost
LEFT JOIN today USING (vessel, time_utc)
ORDER BY lost.voyage, lost.time_utc, lost.quantity, lost.item
