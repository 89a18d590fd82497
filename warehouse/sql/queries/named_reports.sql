-- The reports, current or not, that fit the file, part, line and time of each decision that names a file.
SELECT d.action, d.entry, r.report_id, r.file_id, r.vessel_key, l.replaced_run
FROM store.decisions d
JOIN (SELECT file_id, replaced_run, unnest(names) AS name FROM store.logs WHERE file_id = version_id) l
    ON l.name = 'inbox/' || regexp_replace(replace(d.file, '\', '/'), '^inbox/', '')
JOIN store.reports r USING (file_id)
WHERE (d.line IS NULL OR r.source_line = d.line)
    AND (d.part IS NULL OR r.source_part = d.part)
    AND (d."time" IS NULL OR r.time_utc BETWEEN d."time" AND coalesce(d."until", d."time"))
