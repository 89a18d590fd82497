SELECT c.voyage, c.revision, c.state, v.source_file
FROM store.chosen c
JOIN store.voyages v USING (voyage)
WHERE c.state <> 'open'
