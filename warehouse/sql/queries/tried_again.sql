-- How many things the next run tries again, even if no file has changed.
SELECT
    (SELECT count(*) FROM store.refusals)
    + (SELECT count(*) FROM store.fingerprints WHERE contains(fingerprint, ' refused='))
    + (SELECT count(*) FROM alerts WHERE sent_utc IS NULL AND channel IS NOT NULL) AS things
