SELECT
    v.vessel, sum(hash(voyage, v.population, v.cargo_type, v.left_out_because, f.fingerprint))::VARCHAR AS inputs,
    sum(t.reports)::BIGINT AS reports
FROM store.voyages v
JOIN store.tracks t USING (voyage)
JOIN store.fingerprints f ON f.step = 'compare' AND f.key = voyage
GROUP BY v.vessel
