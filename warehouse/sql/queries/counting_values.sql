-- The design values of the revision that counts for one voyage.
SELECT c.revision, c.state, v.source_file, r.area, r.quantity, r.item, r.value
FROM store.chosen c
JOIN store.voyages v USING (voyage)
JOIN journal.revision_values r USING (voyage, revision)
WHERE voyage = $voyage
