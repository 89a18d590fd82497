-- The declared voyages that have not ended, each with its last fix.
SELECT
    v.voyage, v.status = 'under_way' AS under_way, f.fingerprint, p.fix_utc, p.lat, p.lon, t.last_report_utc, v.unlogged_h
FROM store.voyages v
JOIN store.tracks t USING (voyage)
LEFT JOIN store.fingerprints f ON f.step = 'compare' AND f.key = v.voyage
LEFT JOIN (
    SELECT voyage, max(time_utc) AS fix_utc, unnest(arg_max({'lat': lat, 'lon': lon}, (time_utc, report_id)))
    FROM store.current_reports SEMI JOIN (FROM store.voyages WHERE declared AND status = 'under_way') USING (voyage)
    WHERE on_track AND lat IS NOT NULL AND lon IS NOT NULL
    GROUP BY voyage
) p USING (voyage)
WHERE v.declared AND v.status <> 'complete'
ORDER BY v.voyage
