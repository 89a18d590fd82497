-- The versions of files that each report rests on. The fleet's, whose voyage is '', rests on all that any does.
WITH current AS (SELECT source_file, file_version, sha256, format FROM files WHERE status IN ('current', 'kept')),
definitions AS (
    SELECT * FROM store.versions
    WHERE file_id NOT IN (SELECT file_id FROM store.logs)
),
-- A frozen prediction rests on the files as they were when it was made.
predicted_from AS (
    SELECT r.voyage, d.path AS source_file, max(d.file_version) AS file_version, arg_max(d.sha256, d.file_version) AS sha256
    FROM revisions r
    JOIN definitions d ON d.run <= r.run
    JOIN store.voyages v USING (voyage)
    WHERE r.counts AND (d.path = v.source_file OR d.path NOT ILIKE 'voyages/%.toml')
    GROUP BY r.voyage, d.path
),
of_voyages AS (
    SELECT * FROM predicted_from
    UNION
    SELECT v.voyage, c.source_file, c.file_version, c.sha256
    FROM store.voyages v
    JOIN current c ON c.format IS NULL AND (c.source_file = v.source_file OR c.source_file NOT ILIKE 'voyages/%.toml')
    UNION
    SELECT voyage, source_file, file_version, sha256
    FROM (
        SELECT DISTINCT voyage, report_id >> 32 AS file_id FROM store.current_reports
        UNION
        SELECT voyage, report_id >> 32 FROM exceedance_evidence
    )
    JOIN store.log_files USING (file_id)
)
SELECT * FROM of_voyages WHERE voyage IS NOT NULL
UNION
SELECT '', source_file, file_version, sha256 FROM (FROM current UNION BY NAME FROM predicted_from)
