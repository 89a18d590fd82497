-- The 24 hours up to a voyage's last report, with the levels of `voyage_values`. An unbounded value is infinite here.
SELECT
    voyage, quantity, nullif(item, '') AS item, 'voyage' AS level, day_value AS value,
    nullif(day_ratio, 'inf') AS ratio, day_verdict AS verdict, day_judged_on AS judged_on
FROM store.comparisons
WHERE area = -1 AND day_verdict IS NOT NULL
UNION ALL
SELECT
    voyage, quantity, nullif(item, ''), 'limit', limit_day_value, nullif(limit_day_ratio, 'inf'), limit_day_verdict,
    limit_day_judged_on
FROM store.comparisons
WHERE area = -1 AND limit_day_verdict IS NOT NULL
