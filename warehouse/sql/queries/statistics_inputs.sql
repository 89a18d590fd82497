SELECT v.vessel, sum(hash(v.voyage, v.population, v.cargo_type, v.left_out_because, f.fingerprint))::VARCHAR AS inputs
FROM store.voyages v
JOIN store.fingerprints f ON f.step = 'compare' AND f.key = v.voyage
GROUP BY v.vessel
