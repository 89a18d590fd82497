-- One row per run.
--
-- run: Counts the runs, from 1.
-- kind: `run`, `rebuild`, or another command that wrote to the warehouse.
-- started_utc: When it started, by the computer's clock.
-- ended_utc: When it ended.
-- outcome: `done`, `failed`, or `interrupted` if it never ended. The next run finishes its work.
-- message: Why it failed.
-- files_arrived: How many new or changed files it found.
SELECT
    s.run, s.kind, s.started_utc, e.ended_utc, coalesce(e.outcome, 'interrupted') AS outcome, e.message,
    coalesce(a.files, 0) AS files_arrived, s.version
FROM journal.starts s
LEFT JOIN (SELECT * FROM journal.ends QUALIFY row_number() OVER (PARTITION BY run ORDER BY rowid DESC) = 1) e USING (run)
LEFT JOIN (SELECT run, count(*) AS files FROM journal.arrivals GROUP BY run) a USING (run)
