-- The runs of the fortnight before the last, of whose losses `hindsea status` still tells.
SELECT run FROM journal.starts WHERE started_utc >= (SELECT max(started_utc) FROM journal.starts) - INTERVAL 14 DAY
