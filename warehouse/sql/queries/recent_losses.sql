SELECT l.*, coalesce(v.declared, l.voyage IN (SELECT voyage FROM journal.plans) OR l.kind = 'prediction') AS declared
FROM journal.losses l
LEFT JOIN store.voyages v USING (voyage)
WHERE l.run IN (FROM store.recent_runs)
ORDER BY l.run DESC, l.rowid
