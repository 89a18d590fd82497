-- One row per revision of a voyage's engineering prediction. A revision is never rewritten.
--
-- counts: Whether this is the revision that the comparisons use.
-- state: For the revision that counts: `open` until the first report arrives, then `frozen`, or `adopted`.
-- reason: The reason given when it was last adopted.
-- cause: What changed since the revision before.
-- hs_m: The voyage's design significant wave height.
-- warnings: What was said about the prediction when it was made.
-- run: The run that made it.
SELECT
    r.voyage, r.revision, c.voyage IS NOT NULL AS counts, c.state, a.reason,
    r.retrospective OR coalesce(r.run >= f.reported_run, false) AS retrospective, r.cause,
    h.value AS hs_m, r.warnings, r.run, r.version
FROM journal.revisions r
LEFT JOIN store.chosen c ON c.voyage = r.voyage AND c.revision = r.revision
LEFT JOIN (
    SELECT voyage, revision, arg_max_null(reason, run) AS reason FROM journal.choices WHERE how = 'adopted' GROUP BY ALL
) a ON a.voyage = r.voyage AND a.revision = r.revision
LEFT JOIN journal.choices f ON f.voyage = r.voyage AND f.how = 'frozen'
LEFT JOIN journal.revision_values h
    ON h.voyage = r.voyage AND h.revision = r.revision AND h.area = -1 AND h.quantity = 'wave_height'
