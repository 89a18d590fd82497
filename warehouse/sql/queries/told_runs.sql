-- The runs whose news has been in a summary, and is still kept.
SELECT DISTINCT run
FROM store.untold
WHERE run <= (SELECT max(run) FROM runs WHERE outcome = 'done' AND kind IN ('run', 'rebuild'))
