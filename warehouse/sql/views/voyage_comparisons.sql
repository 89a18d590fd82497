-- One row per voyage, quantity and item. The verdict compares with `engineering`, or `sailed` where there is none,
-- or with the limit.
--
-- report_id: The report with the worst judged value.
-- design_verdict: For a limit, the verdict at the design condition, whatever weather she met. It is `exceeded` if the
--   revision that counts or the newest is beyond the limit.
SELECT
    voyage, quantity, nullif(item, '') AS item, unit, engineering, sailed, calculated, calculated_as_logged,
    observed, limit_value, threshold, ratio, coverage, verdict, unknown_because, usable_values, expected_chance,
    in_rates, report_id, judged_value, judged_on, design_verdict, limit_ratio, limit_verdict, limit_unknown_because
FROM store.judged
LEFT JOIN store.design_verdicts USING (voyage, quantity, item)
WHERE area = -1
