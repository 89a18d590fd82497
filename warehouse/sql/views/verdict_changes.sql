-- One row per verdict that changed, or that was `exceeded` from the first.
--
-- run: The run that made the change.
-- level: `voyage` or `area` for a `verdict`; `limit` for a voyage's `limit_verdict`, where that is another.
-- area: The number of the sea area; NULL for the whole voyage.
-- old_verdict: The verdict before; NULL if there was none.
-- new_verdict: The verdict after; NULL if the comparison is gone.
-- cause: Which of the verdict's inputs changed, with the analyst's reason if an override is among them.
SELECT
    run, voyage, CASE area WHEN -1 THEN 'voyage' WHEN -2 THEN 'limit' ELSE 'area' END AS level,
    CASE WHEN area >= 0 THEN area END AS area, quantity,
    nullif(item, '') AS item, old_verdict, new_verdict, nullif(ratio, 'inf') AS ratio, cause
FROM journal.verdict_changes
