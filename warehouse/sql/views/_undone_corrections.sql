-- A warning, in the columns of `warnings`, for each file whose corrections gave way when their log was sent again.
WITH undone AS MATERIALIZED (
    SELECT p.report_id, p.superseded_by, own.path, again.path AS by_path
    FROM store.placed p
    JOIN journal.arrivals own ON own.file_id = p.report_id >> 32
    JOIN journal.arrivals again ON again.file_id = p.superseded_by >> 32
    JOIN (SELECT path, min(file_id) AS file_id FROM journal.arrivals GROUP BY path) first ON first.path = again.path
    WHERE p.superseded_by IS NOT NULL AND first.file_id < own.file_id AND own.file_id < again.file_id
),
logged AS (
    SELECT
        report_id, source_line,
        hash(*COLUMNS(* EXCLUDE (report_id, file_id, source_part, source_line, vessel, vessel_key))) AS content
    FROM store.reports
    WHERE report_id IN (SELECT report_id FROM undone UNION ALL SELECT superseded_by FROM undone)
)
SELECT
    NULL::VARCHAR AS voyage, u.path AS source_file,
    format(
        '{} of its reports, from line {}, gave way to other values when {} was sent again. If they were '
        || 'corrections, make them in that file too. If not, withdraw this one in overrides.toml.',
        count(*), min(old.source_line), u.by_path
    ) AS warning
FROM undone u
JOIN logged old USING (report_id)
JOIN logged new ON new.report_id = u.superseded_by
WHERE old.content <> new.content
GROUP BY u.path, u.by_path
