-- Comparisons at both levels, and whether each enters the rates. An area enters only with its voyage.
-- An unbounded value is stored as infinity, and every public view shows it as NULL.
SELECT
    c.* REPLACE (
        nullif(c.engineering, 'inf') AS engineering, nullif(c.sailed, 'inf') AS sailed,
        nullif(c.calculated, 'inf') AS calculated, nullif(c.calculated_as_logged, 'inf') AS calculated_as_logged,
        nullif(c.judged_value, 'inf') AS judged_value, nullif(c.ratio, 'inf') AS ratio,
        coalesce(c.limit_in_force, c.limit_value) AS limit_value,
        -- With no stricter limit stated, that of a check's own allowable.
        nullif(CASE WHEN c.limit_verdict IS NULL AND q.against = 'limit' THEN c.ratio ELSE c.limit_ratio END, 'inf')
            AS limit_ratio,
        CASE WHEN c.limit_verdict IS NULL AND q.against = 'limit' THEN c.verdict ELSE c.limit_verdict END
            AS limit_verdict,
        CASE WHEN c.limit_verdict IS NULL AND q.against = 'limit' THEN c.unknown_because ELSE c.limit_unknown_because END
            AS limit_unknown_because
    ),
    v.vessel, v.population, q.unit,
    v.left_out_because IS NULL AND whole.well_covered AND c.well_covered AS in_rates,
    v.left_out_because IS NULL AND whole.well_covered_without_doubtful AND c.well_covered_without_doubtful
        AS in_rates_without_doubtful
FROM store.comparisons c
JOIN store.comparisons whole
    ON whole.area = -1 AND whole.voyage = c.voyage AND whole.quantity = c.quantity AND whole.item = c.item
JOIN store.voyages v ON v.voyage = c.voyage
LEFT JOIN store.quantities q ON q.quantity = c.quantity
