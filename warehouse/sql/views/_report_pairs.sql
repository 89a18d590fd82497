-- Each logged motion beside its two predictions.
SELECT
    voyage, quantity, report_id, observed, nullif(calculated, 'inf') + coalesce(to_expected, 0) AS calculated,
    nullif(calculated_as_logged, 'inf') + coalesce(to_expected_as_logged, 0) AS as_logged
FROM store.responses
WHERE item = '' AND observed IS NOT NULL
