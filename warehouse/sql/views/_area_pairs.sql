-- Each area's worst value beside its design value.
SELECT voyage, area, quantity, observed, sailed, report_id
FROM store.comparisons
WHERE area > 0 AND item = '' AND well_covered AND observed IS NOT NULL AND sailed <> 'inf'
