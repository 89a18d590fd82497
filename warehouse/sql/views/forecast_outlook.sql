-- One row per voyage, hour ahead at sea, quantity and item: the rest of the route, sailed through the newest forecast.
-- It changes no verdict. A voyage with no rows has no forecast, which is not fair weather: see `forecast_status`.
--
-- issued_utc: The start of the model's run that the value comes from.
-- time_utc: The hour.
-- lat: Her latitude then, if she keeps to her plan from her last fix.
-- lon: Her longitude then.
-- value: The forecast's value, or the extreme of a sea state like that hour's; for a sum, that since departure. NULL
--   where it is unknown, and where it is unbounded, as under a cargo that tips.
-- threshold: The stricter of `design_value` and `limit_value`.
-- ratio: The value over the threshold, or the reverse where lower is worse.
-- beyond: Whether the value is beyond the threshold; NULL if either is unknown.
-- design_value: That which the voyage's verdict is judged against, for a quantity that is judged by a prediction.
-- design_ratio: As `ratio`, for the design value.
-- limit_value: The limit at that hour's heading and period: the stricter of a check's and that under `[limits]`.
-- limit_ratio: As `ratio`, for the limit.
-- judged_on: `forecast` for the weather itself; `as_planned`, at the planned heading and speed; `worst_heading`, a
--   bound, with no direction or period; `waves_alone`, beyond the threshold even with no wind; or `condition`.
-- state: That of the voyage's forecast, as in `forecast_status`.
SELECT
    o.voyage, o.issued_utc, o.time_utc, o.lat, o.lon, o.quantity, nullif(o.item, '') AS item,
    nullif(o.value, 'inf') AS value, o.threshold, nullif(o.ratio, 'inf') AS ratio, q.unit,
    CASE WHEN o.value IS NOT NULL AND o.threshold IS NOT NULL THEN o.beyond END AS beyond,
    o.design_value, nullif(o.design_ratio, 'inf') AS design_ratio, o.limit_value,
    nullif(o.limit_ratio, 'inf') AS limit_ratio, o.judged_on, s.state
FROM store.forecast_outlook o
JOIN store.quantities q USING (quantity)
JOIN store.forecast_status s USING (voyage)
