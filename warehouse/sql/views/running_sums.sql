-- One row per voyage, summed quantity such as `fatigue_damage`, item and spell at sea. Every hour is in one spell.
--
-- started_utc: The start of the spell.
-- ended_utc: Its end.
-- hours: Its length.
-- judged_on: The evidence for its amount: `observed` (a sensor's count), `as_logged`, `worst_heading` (a bound) or
--   `climate` (no report covers it). NULL where nothing gives an amount.
-- amount: What the spell adds.
-- so_far: The sum of the known amounts up to its end.
-- expected: What the climate gives for the spell.
-- expected_so_far: The sum of that up to its end.
-- report_id: The report that the amount rests on.
SELECT
    voyage, quantity, nullif(item, '') AS item, nullif(area, 0) AS area, started_utc, ended_utc,
    epoch(ended_utc - started_utc) / 3600 AS hours, judged_on, amount, sum(amount) OVER earlier AS so_far, expected,
    sum(expected) OVER earlier AS expected_so_far, report_id
FROM store.running_sums
WINDOW earlier AS (PARTITION BY voyage, quantity, item ORDER BY started_utc)
