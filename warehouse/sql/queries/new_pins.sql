-- For each decision about a line that has no pin yet, the reports there in the newest version that has any.
WITH found AS (
    SELECT DISTINCT d.pin, r.report_id, r.file_id, r.vessel_key, r.time_utc
    FROM store.named_files d
    JOIN store.reports r ON r.file_id = d.file_id AND r.source_line = d.line
    WHERE d.pin NOT IN (SELECT entry FROM store.pins) AND d.pin IS NOT NULL AND (d.part IS NULL OR r.source_part = d.part)
    QUALIFY r.file_id = max(r.file_id) OVER (PARTITION BY d.pin)
)
SELECT f.pin AS entry, f.file_id, f.vessel_key, f.time_utc, count(*) AS position
FROM found f
JOIN store.reports r USING (file_id, vessel_key, time_utc)
WHERE r.report_id <= f.report_id
GROUP BY f.pin, f.report_id, f.file_id, f.vessel_key, f.time_utc
UNION ALL BY NAME
SELECT DISTINCT pins.entry, true AS released
FROM store.pins
ANTI JOIN store.named_files ON pin = pins.entry
WHERE starts_with(pins.entry, 'line ')
