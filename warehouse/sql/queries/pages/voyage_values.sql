-- Each verdict of a voyage, with the time and area of its worst report. An unbounded value is infinite here.
-- A limit under [limits] has a row of the level `limit`, beside the quantity's other verdict if it has one.
WITH own AS (
    SELECT
        c.* REPLACE (
            s.engineering AS engineering, s.sailed AS sailed, s.calculated AS calculated,
            s.calculated_as_logged AS calculated_as_logged, s.judged_value AS judged_value, s.limit_value AS limit_value
        ),
        s.exceeded_with_doubts
    FROM voyage_comparisons c
    JOIN store.comparisons s
        ON s.voyage = c.voyage AND s.area = -1 AND s.quantity = c.quantity AND s.item = coalesce(c.item, '')
),
every AS (
    SELECT c.*, 'voyage' AS level
    FROM own c
    ANTI JOIN store.stated_limits l
        ON l.alone AND l.voyage = c.voyage AND l.quantity = c.quantity AND l.item = coalesce(c.item, '')
    UNION ALL
    SELECT
        c.* REPLACE (
            l.judged_value AS judged_value, l.threshold AS threshold, l.threshold AS limit_value,
            nullif(l.ratio, 'inf') AS ratio, l.verdict AS verdict, l.unknown_because AS unknown_because,
            l.judged_on AS judged_on, l.report_id AS report_id, l.exceeded_with_doubts AS exceeded_with_doubts,
            NULL AS design_verdict
        ),
        'limit'
    FROM own c
    JOIN store.stated_limits l ON l.voyage = c.voyage AND l.quantity = c.quantity AND l.item = coalesce(c.item, '')
)
SELECT
    c.* EXCLUDE (exceeded_with_doubts), r.time_utc, nullif(p.area, 0) AS area,
    c.verdict = 'unknown' AND c.exceeded_with_doubts AS possible
FROM every c
LEFT JOIN store.reports r ON r.report_id = c.report_id
LEFT JOIN store.placed p ON p.report_id = c.report_id
