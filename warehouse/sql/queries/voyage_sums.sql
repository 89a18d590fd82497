-- Only the voyages that may enter the rates calibrate anything.
SELECT v.population, v.vessel, s.*
FROM store.paired_sums s
JOIN store.voyages v USING (voyage)
WHERE v.left_out_because IS NULL AND s.predicted > 0
QUALIFY sum(s.n) OVER (PARTITION BY voyage, s.quantity, s.basis)
    >= (SELECT value::INTEGER FROM store.settings WHERE name = 'comparison.min_values')
ORDER BY v.population, s.quantity, s.basis, voyage, s.hs_from_m, s.area
