SELECT r.file_id, r.vessel, r.time_utc, r.measured,
    r.time_utc = max(r.time_utc) OVER (PARTITION BY r.file_id, r.source_part) AS is_last
FROM store.reports r
JOIN store.placed p USING (report_id)
WHERE p.superseded_by IS NULL AND r.file_id IN (SELECT unnest($files))
