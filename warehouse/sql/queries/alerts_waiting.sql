-- `reached` names the recipients of a mail who have it already.
SELECT a.*, (SELECT list(d.channel) FROM journal.deliveries d WHERE d.key = a.key AND d.failure IS NULL) AS reached
FROM alerts a
WHERE sent_utc IS NULL AND channel IS NOT NULL
ORDER BY tries, category <> 'weather', run, key
