-- The fingerprint stands for the voyage's reports, responses and route, which are too many to hash each night.
SELECT v.*, f.fingerprint, s.loading_conditions
FROM voyages v
JOIN store.voyages s USING (voyage)
LEFT JOIN store.fingerprints f ON f.step = 'compare' AND f.key = v.voyage
