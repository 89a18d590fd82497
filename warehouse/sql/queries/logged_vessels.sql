-- The fingerprint changes with the reading, with the reports that are left of it, and with the path that they cite.
SELECT
    v.file_id, md5(concat(r.fingerprint, r.rows_stored, s.path, s.kept_from)) AS fingerprint, v.vessel_key, v.vessel,
    v.reports
FROM store.file_vessels v
JOIN store.readings r USING (file_id)
JOIN store.sources s USING (file_id)
ORDER BY ALL
