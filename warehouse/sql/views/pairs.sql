-- One row per observed value with its prediction: what the views `agreement` and `ratio_distributions` sum up.
-- What belongs to an item, such as an acceleration at a point, is left out.
--
-- basis: `sailed`: an area's worst value against its design value. `calculated`: one report against the response
--   at the worst heading. `as_logged`: one report against the response at the logged heading and speed.
-- observed: The observed value.
-- predicted: The prediction. For a report's largest roll, pitch or heave it is the expected maximum over the report's
--   interval, about 4% above the most probable one that the view `responses` has.
SELECT population, vessel, voyage, area, quantity, unit, 'sailed' AS basis, observed, sailed AS predicted, report_id
FROM store.judged
WHERE area > 0 AND item = '' AND well_covered AND observed IS NOT NULL AND sailed IS NOT NULL
UNION ALL
SELECT
    v.population, v.vessel, r.voyage, r.area, r.quantity, r.unit, b.basis, r.observed,
    -- Euler's constant times m0, over the most probable extreme. A mean amplitude is 1.25 sqrt(m0).
    b.response + coalesce(0.5772156649015329 * (b.mean / 1.25) ** 2 / nullif(b.response, 0), 0), r.report_id
FROM responses r
JOIN store.voyages v USING (voyage)
LEFT JOIN store.responses m ON m.report_id = r.report_id AND m.quantity = r.quantity || '_mean',
LATERAL (
    VALUES ('calculated', r.calculated, m.calculated), ('as_logged', r.calculated_as_logged, m.calculated_as_logged)
) b(basis, response, mean)
WHERE r.item IS NULL AND r.observed IS NOT NULL AND b.response IS NOT NULL
