-- One row per stored report that is not current, because a later file replaced it or another row repeats it.
--
-- by_file: The file of the report that stands in its place.
-- by_line: That report's line.
SELECT
    p.vessel, r.time_utc, r.measured, a.path AS source_file, r.source_part, r.source_line,
    by_a.path AS by_file, by_r.source_line AS by_line, a.kept_from
FROM store.placed p
JOIN store.reports r USING (report_id)
JOIN store.sources a USING (file_id)
JOIN store.reports by_r ON by_r.report_id = p.superseded_by
JOIN store.sources by_a ON by_a.file_id = by_r.file_id
