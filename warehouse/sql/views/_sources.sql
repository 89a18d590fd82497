-- The path of each version's reports, which follows a log that is moved.
SELECT a.file_id, coalesce(l.path, a.path) AS path, l.kept_from
FROM journal.arrivals a LEFT JOIN store.logs l USING (file_id)
