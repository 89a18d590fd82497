-- Only the voyages that may enter the rates calibrate anything.
SELECT v.population, v.vessel, s.*
FROM store.paired_sums s
JOIN store.voyages v USING (voyage)
SEMI JOIN (
    SELECT voyage, quantity, basis
    FROM store.paired_sums
    WHERE predicted > 0
    GROUP BY ALL
    HAVING sum(n) >= (SELECT value::INTEGER FROM store.settings WHERE name = 'comparison.min_values')
) USING (voyage, quantity, basis)
WHERE v.left_out_because IS NULL AND s.predicted > 0
ORDER BY v.population, s.quantity, s.basis, voyage, s.hs_from_m, s.area
