-- A warning, in the columns of `warnings`, for each file whose corrections gave way when their log was sent again.
WITH undone AS MATERIALIZED (
    SELECT p.report_id, p.superseded_by, own.path, again.path AS by_path
    FROM store.placed p
    JOIN journal.arrivals own ON own.file_id = p.report_id >> 32
    JOIN journal.arrivals again ON again.file_id = p.superseded_by >> 32
    JOIN (SELECT path, min(file_id) AS file_id FROM journal.arrivals GROUP BY path) first ON first.path = again.path
    WHERE p.superseded_by IS NOT NULL AND first.file_id < own.file_id AND own.file_id < again.file_id
),
logged AS NOT MATERIALIZED (
    SELECT * EXCLUDE (file_id, source_part, source_line, vessel, vessel_key) FROM store.reports
),
differing AS (
    SELECT u.report_id, r.* EXCLUDE (report_id) FROM undone u JOIN logged r ON r.report_id = u.report_id
    EXCEPT
    SELECT u.report_id, r.* EXCLUDE (report_id) FROM undone u JOIN logged r ON r.report_id = u.superseded_by
)
SELECT
    NULL::VARCHAR AS voyage, u.path AS source_file,
    format(
        '{} of its reports, from line {}, gave way to other values when {} was sent again. If they were '
        || 'corrections, make them in that file too. If not, withdraw this one in overrides.toml.',
        count(*), min(r.source_line), u.by_path
    ) AS warning
FROM undone u
JOIN differing d ON d.report_id = u.report_id
JOIN store.reports r ON r.report_id = u.report_id
GROUP BY u.path, u.by_path
