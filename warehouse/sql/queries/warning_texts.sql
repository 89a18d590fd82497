-- Undone corrections are not in the view `warnings`, which is the same in whatever order the files arrived.
SELECT DISTINCT concat_ws(': ', coalesce(voyage, source_file), warning) AS text
FROM (FROM warnings UNION ALL FROM store.undone_corrections)
ORDER BY text
