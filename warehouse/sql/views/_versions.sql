-- Each version of a file, and whether it is its path's newest and still on the disk. `until_run` is the run that
-- found it gone from there, or replaced.
SELECT
    a.*,
    row_number() OVER own::INTEGER AS file_version,
    lead(a.file_id) OVER own IS NULL AS newest,
    coalesce(p.present, true) AS present,
    CASE WHEN NOT p.present THEN p.run ELSE lead(a.run) OVER own END AS until_run
FROM journal.arrivals a
LEFT JOIN (
    SELECT file_id, arg_max(present, run) AS present, max(run) AS run FROM journal.presence GROUP BY file_id
) p USING (file_id)
WINDOW own AS (PARTITION BY a.path ORDER BY a.file_id)
