-- Each with its latest reason, and the run since which it has stood without a break.
SELECT path, arg_max(reason, run) AS reason, min(run) AS run
FROM journal.obstacles o
WHERE run > (SELECT coalesce(max(e.run), 0) FROM journal.obstacles e WHERE e.path = o.path AND e.reason IS NULL)
GROUP BY path
ORDER BY path
