-- Each limit that a voyage states under [limits], at the report that came nearest to it. An unbounded value is
-- infinite here. `alone` says that the quantity has no other verdict: its row of store.comparisons is the limit's.
SELECT
    voyage, quantity, item, limit_judged_value AS judged_value, limit_in_force AS threshold, limit_ratio AS ratio,
    limit_verdict AS verdict, limit_unknown_because AS unknown_because, limit_judged_on AS judged_on,
    limit_report_id AS report_id, limit_exceeded_with_doubts AS exceeded_with_doubts,
    limit_in_force IS NOT DISTINCT FROM limit_value AS alone
FROM store.comparisons
WHERE area = -1 AND limit_in_force IS NOT NULL
