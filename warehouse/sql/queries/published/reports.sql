SELECT r.file_id, r.vessel, r.time_utc, r.measured
FROM store.reports r
JOIN store.placed p USING (report_id)
WHERE p.superseded_by IS NULL AND r.file_id IN (SELECT unnest($files))
