-- One row per declared voyage under way, quantity and item: how much of its design value is used, and what lies ahead.
--
-- worst: The worst judged value so far.
-- used: The share of the threshold that it has reached.
-- remaining_h: The planned hours from the last report to the end of the route.
-- chance_ahead: The chance, by the climate, of exceeding the threshold in them: with no storm avoided and, for a
--   response, at the worst heading.
-- last_report_utc: The time of the ship's last report.
-- silent_h: The hours from then to the workspace's latest report.
SELECT
    c.voyage, v.vessel, c.quantity, nullif(c.item, '') AS item, q.unit,
    nullif(c.judged_value, 'inf') AS worst, c.threshold, nullif(c.ratio, 'inf') AS used,
    c.coverage, o.remaining_h, o.chance AS chance_ahead, v.last_report_utc, v.silent_h, c.judged_on, c.verdict
FROM store.comparisons c
JOIN voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
LEFT JOIN store.outlook o USING (voyage, quantity, item)
WHERE c.area = -1 AND v.declared AND v.status = 'under_way' AND c.threshold IS NOT NULL
