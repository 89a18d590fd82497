-- How many flags of each severity the reports of each file have.
SELECT a.path, f.severity, count(*) AS flags
FROM store.flags f
JOIN store.reports r USING (report_id)
JOIN store.sources a USING (file_id)
GROUP BY a.path, f.severity
