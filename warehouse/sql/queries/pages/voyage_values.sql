-- Each verdict of a voyage, with the time and area of its worst report. An unbounded value is infinite here.
SELECT
    c.* REPLACE (
        s.engineering AS engineering, s.sailed AS sailed, s.calculated AS calculated,
        s.calculated_as_logged AS calculated_as_logged, s.judged_value AS judged_value
    ),
    r.time_utc, nullif(p.area, 0) AS area, c.verdict = 'unknown' AND s.exceeded_with_doubts AS possible
FROM voyage_comparisons c
JOIN store.comparisons s ON s.voyage = c.voyage AND s.area = -1 AND s.quantity = c.quantity AND s.item = coalesce(c.item, '')
LEFT JOIN store.reports r ON r.report_id = c.report_id
LEFT JOIN store.placed p ON p.report_id = c.report_id
