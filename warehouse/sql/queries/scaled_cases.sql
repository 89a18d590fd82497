-- The counts behind `margin_curve`. As in the rates, a voyage is one case however many items it has. An unbounded
-- value has no ratio, and exceeds at any factor.
WITH cases AS (
    SELECT
        quantity, population, voyage, max(ratio) AS judged, bool_or(verdict = 'exceeded') AS exceeded,
        max(coalesce(ratio, 'inf')) FILTER (verdict = 'exceeded') AS proven
    FROM store.judged
    WHERE area = -1 AND threshold IS NOT NULL AND (usable_values > 0 OR quantity IN ('wave_height', 'wind_speed'))
        AND quantity IN (SELECT quantity FROM store.quantities WHERE against = 'prediction')
    GROUP BY ALL
    HAVING bool_or(in_rates)
)
SELECT
    quantity, population, step / 20 AS factor, count(*) AS n,
    count(*) FILTER (
        CASE WHEN step > 20 THEN proven > step / 20 * (1 + 1e-9)
        ELSE exceeded OR (step < 20 AND judged > step / 20 * (1 + 1e-9)) END
    ) AS exceeded
FROM cases, range(8, 31) steps(step)
GROUP BY quantity, population, step
ORDER BY quantity, population, step
