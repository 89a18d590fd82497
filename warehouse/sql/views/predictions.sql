-- One row per design value: by voyage, route, area or whole voyage, quantity and item.
--
-- area: The number of the sea area; NULL for the whole voyage.
-- revision: The revision that counts; NULL for the sailed route.
-- value: The design value; NULL if it is unknown or above every figure, as under a cargo that tips.
-- approved: Whether it comes from the voyage's `[design]` table.
-- governing_area: For the whole voyage, the area that sets the value.
-- hmax_m: The extreme wave of the design sea state.
-- mean_periods_s: The mean periods (T1) of the design sea state.
-- method: The design method.
-- risk: For the whole voyage's wave height, the chance of meeting a higher sea state anywhere on the route, with
--   no credit for avoiding storms.
-- details: What explains the value, such as its heading, as JSON.
SELECT
    v.voyage, v.route, v.revision, CASE WHEN v.area = -1 THEN 'voyage' ELSE 'area' END AS level,
    nullif(v.area, -1) AS area, v.quantity, nullif(v.item, '') AS item, q.unit, nullif(v.value, 'inf') AS value,
    v.limit_value, v.approved,
    v.governing_area, a.hmax_m, a.mean_periods_s, a.method, a.wave_source, a.wind_source,
    CASE WHEN v.quantity = 'wave_height' THEN a.risk END AS risk, v.details
FROM store.predicted_values v
JOIN store.predicted_areas a USING (voyage, route, area)
LEFT JOIN store.quantities q USING (quantity)
