-- What was rejected or warned of in a voyage's own files. A refused new version leaves its source_line NULL.
-- A grave warning is about the design values themselves, and is always among the page's cautions.
WITH used AS (
    SELECT voyage, path AS source_file
    FROM (SELECT DISTINCT voyage, report_id >> 32 AS file_id FROM store.placed WHERE superseded_by IS NULL)
    JOIN store.sources USING (file_id)
    UNION
    SELECT voyage, source_file FROM store.voyages WHERE declared
),
first_rejects AS (
    SELECT *, count(*) OVER (PARTITION BY source_file) AS of_file
    FROM rejects
    QUALIFY row_number() OVER (PARTITION BY source_file ORDER BY source_line NULLS FIRST, source_part, reason) <= 20
)
SELECT voyage, 'reject' AS kind, source_file, source_part, source_line, kept_from, reason, of_file
FROM used JOIN first_rejects USING (source_file)
UNION BY NAME
SELECT used.voyage, 'file' AS kind, source_file, warning AS reason
FROM used JOIN warnings w USING (source_file)
WHERE w.voyage IS NULL
UNION BY NAME
SELECT w.voyage, CASE WHEN s.step IS NULL THEN 'voyage' ELSE 'grave' END AS kind, w.warning AS reason
FROM warnings w
LEFT JOIN store.warnings s
    ON (s.voyage, s.text) = (w.voyage, w.warning) AND s.step IN ('low approvals', 'held', 'prediction failed', 'sailed unknown')
WHERE w.voyage IS NOT NULL
