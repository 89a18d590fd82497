SELECT
    row_number() OVER (ORDER BY voyage NULLS FIRST, source_file NULLS FIRST, warning) AS place,
    *, coalesce(voyage IN (FROM paged), false) AS paged
FROM warnings
