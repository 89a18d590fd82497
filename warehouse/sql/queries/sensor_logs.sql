-- The versions of logs that give accelerations to the `asking` voyages, each with its parts that do and its reading.
SELECT
    p.voyage, r.file_id, any_value(s.path) AS path, any_value(g.fingerprint) AS fingerprint,
    any_value(g.paths_tried) AS paths_tried, list(DISTINCT coalesce(r.source_part, '')) AS parts
FROM store.placed p
SEMI JOIN asking USING (voyage)
JOIN store.reports r USING (report_id)
JOIN store.sources s USING (file_id)
JOIN store.readings g USING (file_id)
WHERE p.superseded_by IS NULL AND r.measured
    AND coalesce(r.acceleration_x_max_ms2, r.acceleration_y_max_ms2, r.acceleration_z_max_ms2) IS NOT NULL
GROUP BY p.voyage, r.file_id
ORDER BY p.voyage, r.file_id
