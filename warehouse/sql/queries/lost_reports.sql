-- Of the `earlier` reports, those that no log has any more, by log, with what has happened to that `since` a run.
WITH lost AS (
    SELECT l.version_id, l.path, l.withdrawn, e.vessel, e.time_utc
    FROM earlier e
    ANTI JOIN store.reports r ON r.vessel_key = e.vessel_key AND r.time_utc = e.time_utc AND r.measured = e.measured
    JOIN store.logs l ON l.file_id = e.file_id
    -- An instrument's last interval was cut short, and has its time moved on when the file grows.
    WHERE NOT (e.measured AND e.is_last AND EXISTS (
        FROM store.reports r
        WHERE r.vessel_key = e.vessel_key AND r.measured AND r.file_id > e.file_id
            AND r.time_utc BETWEEN e.time_utc AND e.time_utc + INTERVAL 3 HOUR
    ))
),
newer AS (
    SELECT r.log, list({file: v.path, version: v.file_version} ORDER BY v.file_id) AS versions
    FROM store.readings r
    JOIN store.versions v USING (file_id)
    WHERE v.run > (FROM since) AND r.refusal IS NULL AND r.file_id <> r.log
    GROUP BY r.log
)
SELECT
    lost.path, lost.vessel, lost.withdrawn, r.refusal, newer.versions, count(*) AS reports,
    min(lost.time_utc) AS first_utc, max(lost.time_utc) AS last_utc
FROM lost
LEFT JOIN store.readings r ON r.file_id = lost.version_id
LEFT JOIN newer USING (log)
GROUP BY ALL
ORDER BY ALL
