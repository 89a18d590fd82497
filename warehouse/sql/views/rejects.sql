-- One row per rejected row of a current log, and per file whose refusal stands.
--
-- source_line: The line or row in the file, from 1; NULL where the whole file is refused.
-- reason: Why, and what to do about it.
-- text: The row as it stands in the file.
SELECT a.path AS source_file, r.source_part, r.source_line, r.reason, r.text, a.kept_from
FROM store.rejects r
JOIN store.sources a USING (file_id)
UNION ALL
SELECT path, NULL, NULL, reason, NULL, NULL FROM store.refusals
