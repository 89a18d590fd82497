-- The revision that counts for each declared voyage: the one last frozen or adopted, or else the newest.
SELECT r.voyage, coalesce(c.revision, r.newest) AS revision, coalesce(c.how, 'open') AS state, c.run
FROM (SELECT voyage, max(revision) AS newest FROM journal.revisions GROUP BY voyage) r
JOIN store.voyages v ON v.voyage = r.voyage AND v.declared
LEFT JOIN (
    SELECT * FROM journal.choices QUALIFY row_number() OVER (PARTITION BY voyage ORDER BY rowid DESC) = 1
) c ON c.voyage = r.voyage
