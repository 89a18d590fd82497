-- The logs that a voyage's reports come from, and the file that declares it.
SELECT used.voyage, f.source_file, used.reports, f.file_version, f.rows_rejected, f.sha256
FROM (
    SELECT voyage, report_id >> 32 AS file_id, count(*) AS reports FROM store.placed WHERE superseded_by IS NULL GROUP BY ALL
) used
JOIN store.log_files f USING (file_id)
UNION ALL
SELECT v.voyage, v.source_file, NULL, f.file_version, f.rows_rejected, f.sha256
FROM store.voyages v
JOIN files f ON f.source_file = v.source_file AND f.status = 'current'
WHERE v.declared
