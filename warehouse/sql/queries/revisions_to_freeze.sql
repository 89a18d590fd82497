-- Once a voyage has a report, the last revision from before that arrived counts, or else the newest. A report may
-- have been there for long before an alias or a corrected date gave it to the voyage.
WITH unfrozen AS MATERIALIZED (
    SELECT report_id, voyage
    FROM store.placed
    WHERE voyage IN (
        SELECT voyage FROM store.tracks WHERE reports > 0 INTERSECT SELECT voyage FROM journal.revisions
        EXCEPT SELECT voyage FROM journal.choices
    )
),
reported AS (
    SELECT p.voyage, min(a.run) AS reported_run
    FROM unfrozen p
    JOIN (FROM store.reports WHERE report_id IN (SELECT report_id FROM unfrozen)) r USING (report_id)
    JOIN journal.arrivals a ON a.file_id = r.arrival
    GROUP BY p.voyage
)
SELECT
    voyage, reported_run,
    coalesce(max(revision) FILTER (NOT retrospective AND run < reported_run), max(revision)) AS revision
FROM journal.revisions
JOIN reported USING (voyage)
GROUP BY voyage, reported_run
ORDER BY voyage
