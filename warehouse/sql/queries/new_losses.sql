SELECT message
FROM journal.losses
WHERE run > (SELECT coalesce(max(run), 0) FROM runs WHERE outcome = 'done' AND kind IN ('run', 'rebuild'))
ORDER BY rowid
