-- One row per observed value with its prediction: what the views `agreement` and `ratio_distributions` sum up.
-- What belongs to an item, such as an acceleration at a point, is left out.
--
-- basis: `sailed`: an area's worst value against its design value. `calculated`: one report against the response
--   at the worst heading. `as_logged`: one report against the response at the logged heading and speed.
-- observed: The observed value.
-- predicted: The prediction. For a report's largest roll, pitch or heave it is the expected maximum over the report's
--   interval, about 4% above the most probable one that the view `responses` has.
SELECT
    v.population, v.vessel, voyage, c.area, quantity, q.unit, 'sailed' AS basis, observed,
    sailed AS predicted, report_id
FROM store.area_pairs c
JOIN store.voyages v USING (voyage)
LEFT JOIN store.quantities q USING (quantity)
UNION ALL
SELECT *
FROM (
    SELECT
        v.population, v.vessel, r.voyage, nullif(p.area, 0), quantity, q.unit, unnest(['calculated', 'as_logged']),
        observed, unnest([calculated, as_logged]) AS predicted, report_id
    FROM store.report_pairs r
    JOIN store.placed p USING (report_id)
    JOIN store.voyages v ON v.voyage = r.voyage
    LEFT JOIN store.quantities q USING (quantity)
)
WHERE predicted IS NOT NULL
