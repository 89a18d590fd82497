-- What a run found, kept until a run has given its summary: a `log` that was read, a `voyage` that was compared, or a
-- new `warning`.
CREATE TABLE store.untold (run INTEGER, kind VARCHAR, key VARCHAR, detail VARCHAR);

-- The events that those voyages had before.
CREATE TABLE store.told_events (
    run INTEGER, voyage VARCHAR, area INTEGER, quantity VARCHAR, item VARCHAR, level VARCHAR, started_utc TIMESTAMP,
    ended_utc TIMESTAMP, possible BOOLEAN
);
