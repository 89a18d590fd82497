-- The declared voyages' factors in the band of one height: the vessel's where they have an interval, else the fleet's.
SELECT quantity, basis, vessel, hs_from_m, hs_to_m, voyages, factor, ci_low, ci_high, error_without, error_with
FROM calibration_by_height
WHERE population = 'declared' AND factor IS NOT NULL
    AND hs_from_m <= $hs_m AND (hs_to_m IS NULL OR $hs_m < hs_to_m)
    AND (vessel IS NULL OR (upper(vessel) = upper($vessel) AND ci_low IS NOT NULL))
QUALIFY row_number() OVER (PARTITION BY quantity, basis ORDER BY vessel NULLS LAST) = 1
ORDER BY basis
