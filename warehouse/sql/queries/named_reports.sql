-- The reports, current or not, that each decision which names a file is about.
WITH in_place AS (
    SELECT d.action, d.entry, r.report_id, r.vessel_key
    FROM store.named_files d
    JOIN store.reports r USING (file_id)
    WHERE (d.line IS NULL OR r.source_line = d.line)
        AND (d.part IS NULL OR r.source_part = d.part)
        AND (d."time" IS NULL OR r.time_utc BETWEEN d."time" AND coalesce(d."until", d."time"))
        AND (d.pin IS NULL OR EXISTS (FROM store.pins p WHERE p.entry = d.pin AND p.file_id = d.file_id))
),
-- A later version has the report on another line.
moved AS (
    SELECT d.action, d.entry, r.report_id, r.vessel_key
    FROM (FROM store.named_files ANTI JOIN in_place USING (action, entry)) d
    JOIN store.pins p ON p.entry = d.pin
    JOIN store.reports r ON r.file_id = d.file_id AND r.vessel_key = p.vessel_key AND r.time_utc = p.time_utc
    QUALIFY p.position = dense_rank() OVER (
        PARTITION BY d.action, d.entry, r.file_id, r.vessel_key, r.time_utc ORDER BY r.report_id
    )
)
FROM in_place UNION FROM moved
