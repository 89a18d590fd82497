-- The accounts of the `replaced` versions, now that a later one has taken some or all of their reports.
DELETE FROM store.rejects WHERE file_id IN (FROM replaced);

DELETE FROM store.reader_flags
WHERE file_id IN (FROM replaced)
    AND report_id NOT IN (SELECT report_id FROM store.reports WHERE file_id IN (FROM replaced));

DELETE FROM store.file_vessels WHERE file_id IN (FROM replaced);

INSERT INTO store.file_vessels
SELECT file_id, vessel_key, vessel, count(*)
FROM store.reports
WHERE file_id IN (FROM replaced) AND platform IN ('ship', 'lightship')
GROUP BY ALL;

UPDATE store.readings r
SET
    loaded = r.file_id IN (SELECT file_id FROM store.reports WHERE file_id IN (FROM replaced)),
    rows_stored = (SELECT coalesce(sum(reports), 0) FROM store.file_vessels v WHERE v.file_id = r.file_id),
    rows_rejected = 0
WHERE r.file_id IN (FROM replaced) AND r.refusal IS NULL
