-- What `fleet_climate` rests on in each area, besides the settings. A track has a visit wherever it has a report.
SELECT DISTINCT area, voyage, t.fingerprint FROM store.visits JOIN store.tracks t USING (voyage)
UNION ALL
SELECT area, NULL, sum(hash(month, quantity, mean, variation))::VARCHAR FROM store.fleet_priors GROUP BY area
