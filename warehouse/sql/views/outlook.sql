-- One row per declared voyage under way, quantity and item: how much of its threshold is used, and what lies ahead.
--
-- threshold: The design value or the limit, whichever she has come nearer to.
-- worst: The worst judged value so far.
-- used: The share of the threshold that it has reached.
-- remaining_h: The planned hours from the last report to the end of the route.
-- chance_ahead: The chance, by the climate, of exceeding the threshold in them: with no storm avoided and, for a
--   response, at the worst heading. A stricter limit counts, at its lowest if it follows the heading or the period.
-- last_report_utc: The time of the ship's last report.
-- silent_h: The hours from then to the workspace's latest report.
-- against: What the threshold is: `design` or `limit`.
WITH compared AS (
    SELECT
        c.*, q.unit AS quantity_unit, q.against = 'limit' AS is_load,
        c.limit_in_force IS NOT NULL AND CASE
            WHEN (c.limit_verdict = 'exceeded') != (c.verdict = 'exceeded') THEN c.limit_verdict = 'exceeded'
            ELSE coalesce(
                c.limit_ratio >= c.ratio,
                if(q.worse = 'lower', c.limit_in_force >= c.threshold, c.limit_in_force <= c.threshold),
                false
            )
        END AS by_limit
    FROM store.comparisons c
    JOIN store.quantities q USING (quantity)
    WHERE c.area = -1 AND c.threshold IS NOT NULL
)
SELECT
    c.voyage, v.vessel, c.quantity, nullif(c.item, '') AS item, c.quantity_unit AS unit,
    nullif(if(c.by_limit, c.limit_judged_value, c.judged_value), 'inf') AS worst,
    if(c.by_limit, c.limit_in_force, c.threshold) AS threshold,
    nullif(if(c.by_limit, c.limit_ratio, c.ratio), 'inf') AS used,
    c.coverage, o.remaining_h, o.chance AS chance_ahead, v.last_report_utc, v.silent_h,
    if(c.by_limit, c.limit_judged_on, c.judged_on) AS judged_on, if(c.by_limit, c.limit_verdict, c.verdict) AS verdict,
    if(c.by_limit OR c.is_load, 'limit', 'design') AS against
FROM compared c
JOIN voyages v USING (voyage)
LEFT JOIN store.outlook o USING (voyage, quantity, item)
WHERE v.declared AND v.status = 'under_way'
