-- What the journal's tables hold beyond so many rows of each.
SELECT
    (SELECT list(run ORDER BY run) FROM (FROM journal.starts OFFSET $starts)),
    (SELECT list(DISTINCT path ORDER BY path) FROM (FROM journal.arrivals OFFSET $arrivals)),
    (SELECT list(DISTINCT voyage ORDER BY voyage) FROM (FROM journal.revisions OFFSET $revisions)),
    (SELECT list(DISTINCT voyage ORDER BY voyage) FROM (FROM journal.choices OFFSET $choices))
