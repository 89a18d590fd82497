-- Visual wave heights beside a reference, on the voyages that may enter the rates. A row stands for `n` reports, and
-- has their mean `visual_m` and `reference_m`. Where several hindcasts cover a report, their mean counts.
WITH by_report AS (
    SELECT voyage, wave_height_m, avg(hindcast_wave_height_m) AS reference_m
    FROM hindcast_values
    WHERE NOT measured AND NOT in_port AND wave_height_m IS NOT NULL
    GROUP BY voyage, report_id, wave_height_m
),
readings AS (
    SELECT voyage, 'instrument' AS reference, n, visual_m, reference_m FROM store.instrument_readings
    UNION ALL
    SELECT voyage, 'hindcast', count(*), wave_height_m, round(avg(reference_m), 9)
    FROM by_report
    WHERE reference_m >= (SELECT value::DOUBLE FROM store.settings WHERE name = 'study.zero_height_m')
    GROUP BY voyage, wave_height_m
)
SELECT v.population, v.vessel, r.*
FROM readings r
JOIN store.voyages v USING (voyage)
WHERE v.left_out_because IS NULL
ORDER BY voyage, r.reference, r.visual_m
