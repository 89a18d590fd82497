SELECT
    row_number() OVER (ORDER BY status = 'current', rows_rejected DESC NULLS LAST, run DESC, source_file, file_version)
        AS place,
    *, count(*) OVER () AS total
FROM files
WHERE status NOT IN ('replaced', 'unused', 'kept', 'moved')
QUALIFY place <= 200
