-- The view `warnings` is the same in whatever order the files arrived.
SELECT DISTINCT concat_ws(': ', coalesce(voyage, source_file), warning) AS text
FROM (FROM warnings UNION ALL FROM store.arrival_warnings)
ORDER BY text
