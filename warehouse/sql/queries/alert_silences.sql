SELECT
    voyage, v.vessel, source_file, coalesce(t.reports, 0) AS reports,
    coalesce(last_report_utc, started_utc, departure_utc) AS since_utc
FROM store.voyages v
LEFT JOIN store.tracks t USING (voyage)
WHERE declared AND status = 'under_way'
ORDER BY voyage
