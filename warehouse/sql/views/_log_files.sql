-- The path, number and hash of each version of a log that has reports in use, by the `file_id` of these.
SELECT l.version_id AS file_id, v.path AS source_file, v.file_version, v.sha256, r.rows_rejected
FROM store.logs l
JOIN store.versions v USING (file_id)
JOIN store.readings r ON r.file_id = l.version_id
WHERE l.main AND r.loaded
