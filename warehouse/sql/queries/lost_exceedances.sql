-- Of the `earlier` exceedances, those that the ship no longer has at their level, with her report of that time today.
WITH standing AS (
    SELECT e.*, p.vessel FROM store.exceedances e JOIN store.placed p USING (report_id) WHERE NOT e.left_out
),
lost AS MATERIALIZED (
    SELECT e.*
    FROM earlier e
    WHERE NOT EXISTS (
        FROM standing s
        WHERE (s.voyage = e.voyage OR s.vessel = e.vessel OR s.report_id = e.report_id)
            AND s.quantity = e.quantity AND s.item = e.item
            AND (s.level = e.level OR (s.level, e.level) = ('voyage', 'area'))
            AND s.started_utc <= e.ended_utc + INTERVAL 1 HOUR AND e.started_utc <= s.ended_utc
    )
),
today AS (
    SELECT
        r.vessel, r.time_utc,
        arg_max(format('{} (version {}) line {}', f.source_file, f.file_version, r.source_line), o.arrival) AS source,
        max(a.run) > (FROM since) AS is_correction,
        list(r.source_file) AS files,
        bool_or(r.report_id IN (SELECT report_id FROM store.flags WHERE code = 'rejected')) AS rejected
    FROM store.current_reports r
    SEMI JOIN lost USING (vessel, time_utc)
    JOIN store.reports o USING (report_id)
    JOIN store.log_files f USING (file_id)
    JOIN journal.arrivals a ON a.file_id = o.arrival
    GROUP BY r.vessel, r.time_utc
)
SELECT
    lost.*, today.source, today.is_correction, today.rejected,
    list_contains(today.files, own.path) AS is_from_its_file, nullif(p.vessel, lost.vessel) AS other_vessel,
    lost.voyage IN (SELECT voyage FROM store.voyages) AS is_known, own.kept_from
FROM lost
LEFT JOIN today USING (vessel, time_utc)
LEFT JOIN store.placed p ON p.report_id = lost.report_id
LEFT JOIN store.sources own ON own.file_id = lost.report_id >> 32
ORDER BY lost.voyage, lost.time_utc, lost.quantity, lost.item
