-- One row per alert and channel that it is for, or one for an alert that was raised with no channel set up.
--
-- key: Names the message. It is the same in every try, so a receiver can drop a repeat.
-- run: The run that raised it.
-- category: `weather`, `data` or `operations`.
-- kind: `exceeded`, `possible`, `near`, `limit`, `near_limit`, `design` or `forecast` for weather; `suspect`,
--   `silent`, `no_forecast`, `refused` or `lost` for data; `failed` for operations.
-- voyage: The voyage that it is about; NULL if it is about none, or several.
-- subject: Its first line.
-- body: Its text.
-- channel: `webhook`, `email`, or the name of a saved block; NULL if none was set up. The address is never stored.
-- sent_utc: When the channel took it, by the computer's clock; NULL while it waits, or has no channel. A mail
--   waits until every recipient has it.
-- tries: How often it has been tried.
-- failure: Why the last try failed.
SELECT
    a.key, a.run, a.category, a.kind, a.voyage, a.subject, a.body, a.channel, d.sent_utc,
    coalesce(d.tries, 0) AS tries, CASE WHEN d.sent_utc IS NULL THEN d.failure END AS failure
FROM (
    SELECT * EXCLUDE (channels), unnest(channels) AS channel FROM journal.alerts
    UNION ALL
    -- Once the same message has been raised for a channel, that row stands for it.
    SELECT * EXCLUDE (channels), NULL FROM journal.alerts QUALIFY max(len(channels)) OVER (PARTITION BY key) = 0
) a
LEFT JOIN (
    SELECT
        key, channel, min(tried_utc) FILTER (failure IS NULL) AS sent_utc, count(*) AS tries,
        arg_max(failure, tried_utc) AS failure
    FROM journal.deliveries
    GROUP BY key, channel
) d USING (key, channel)
