SELECT
    voyage, v.declared, e.vessel, quantity, q.label, coalesce(item, '') AS item, level, e.unit, value, threshold,
    time_utc, started_utc, ended_utc, e.source_file, source_line, report_id
FROM exceedances e
JOIN store.voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
WHERE voyage IN (SELECT unnest($voyages))
