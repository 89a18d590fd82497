-- The news that alerts have covered, with the channel of each alert and whether it got there.
SELECT DISTINCT unnest(j.covers) AS key, a.channel, a.sent_utc IS NOT NULL AS sent
FROM journal.alerts j
JOIN alerts a ON a.key = j.key
