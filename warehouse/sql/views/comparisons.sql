-- One row per voyage, area, quantity and item. The verdict compares with `sailed`, or with the limit.
--
-- report_id: The report with the worst judged value.
SELECT
    voyage, area, quantity, nullif(item, '') AS item, unit, engineering, sailed, calculated, calculated_as_logged,
    observed, limit_value, threshold, ratio, coverage, verdict, unknown_because, usable_values, expected_chance,
    in_rates, report_id, judged_value, judged_on, limit_ratio, limit_verdict, limit_unknown_because
FROM store.judged
WHERE area > 0
