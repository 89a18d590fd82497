-- One row per verdict that changed, or that was `exceeded` from the first.
--
-- run: The run that made the change.
-- area: The number of the sea area; NULL for the whole voyage.
-- old_verdict: The verdict before; NULL if there was none.
-- new_verdict: The verdict after; NULL if the comparison is gone.
-- cause: Which of the verdict's inputs changed.
SELECT
    run, voyage, CASE WHEN area = -1 THEN 'voyage' ELSE 'area' END AS level, nullif(area, -1) AS area, quantity,
    nullif(item, '') AS item, old_verdict, new_verdict, nullif(ratio, 'inf') AS ratio, cause
FROM journal.verdict_changes
