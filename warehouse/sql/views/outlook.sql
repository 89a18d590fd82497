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
                CASE WHEN q.worse = 'lower' THEN c.limit_in_force >= c.threshold ELSE c.limit_in_force <= c.threshold END,
                false
            )
        END AS by_limit
    FROM store.comparisons c
    JOIN store.quantities q USING (quantity)
    WHERE c.area = -1 AND c.threshold IS NOT NULL
)
SELECT
    c.voyage, v.vessel, c.quantity, nullif(c.item, '') AS item, c.quantity_unit AS unit,
    nullif(CASE WHEN c.by_limit THEN c.limit_judged_value ELSE c.judged_value END, 'inf') AS worst,
    CASE WHEN c.by_limit THEN c.limit_in_force ELSE c.threshold END AS threshold,
    nullif(CASE WHEN c.by_limit THEN c.limit_ratio ELSE c.ratio END, 'inf') AS used,
    c.coverage, o.remaining_h, o.chance AS chance_ahead, v.last_report_utc, v.silent_h,
    CASE WHEN c.by_limit THEN c.limit_judged_on ELSE c.judged_on END AS judged_on,
    CASE WHEN c.by_limit THEN c.limit_verdict ELSE c.verdict END AS verdict,
    CASE WHEN c.by_limit OR c.is_load THEN 'limit' ELSE 'design' END AS against
FROM compared c
JOIN voyages v USING (voyage)
LEFT JOIN store.outlook o USING (voyage, quantity, item)
WHERE v.declared AND v.status = 'under_way'
