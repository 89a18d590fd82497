-- The fingerprint stands for the voyage's reports, responses and route, which are too many to hash each night.
SELECT v.*, f.fingerprint, s.loading_conditions, s.limits, s.unlogged_h,
    CASE WHEN k.voyage IS NOT NULL THEN k END AS forecast, o.fingerprint AS forecast_fingerprint
FROM voyages v
JOIN store.voyages s USING (voyage)
LEFT JOIN store.fingerprints f ON f.step = 'compare' AND f.key = v.voyage
LEFT JOIN store.forecast_status k USING (voyage)
LEFT JOIN store.fingerprints o ON o.step = 'forecast_outlook' AND o.key = v.voyage
