-- The hashes of the versions of logs that this run found replaced, and of their successors. Bytes that are still in
-- the workspace, or that have been anything but a log, stay whole.
WITH versions AS (SELECT *, starts_with(path, 'inbox/') AND path NOT ILIKE '%.toml' AS is_log FROM store.versions)
SELECT earlier.sha256 AS earlier, later.sha256 AS later
FROM versions later
JOIN versions earlier ON earlier.path = later.path AND earlier.file_version = later.file_version - 1
WHERE later.run = (SELECT max(run) FROM journal.starts)
    AND earlier.sha256 NOT IN (SELECT sha256 FROM versions WHERE until_run IS NULL OR NOT is_log)
ORDER BY later.file_id
