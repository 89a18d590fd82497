-- The voyages that had a report of each of some files.
SELECT DISTINCT voyage, report_id >> 32 AS file_id
FROM store.placed
WHERE voyage IS NOT NULL AND report_id >> 32 IN (SELECT unnest($files))
ORDER BY ALL
