-- Each limit of a voyage at her design condition. It fails if the revision that counts or the newest does: a
-- prediction stays frozen, but what is known against it since must not be hidden. The limit is the newest's, and the
-- sailed route's value stands in where the plan has none.
WITH designs AS (
    SELECT voyage, quantity, item, value, limit_value, 'newest' AS source FROM store.newest_values WHERE area = -1
    UNION ALL
    SELECT voyage, quantity, item, value, limit_value, route FROM store.predicted_values WHERE area = -1
),
signed AS (
    SELECT d.*, CASE WHEN q.worse = 'lower' THEN -1 ELSE 1 END AS sign
    FROM designs d
    JOIN store.quantities q USING (quantity)
    WHERE q.against = 'limit'
),
worst AS (
    SELECT
        voyage, quantity, item, sign,
        sign * coalesce(max(sign * value) FILTER (source <> 'sailed'), max(sign * value)) AS value,
        coalesce(max(limit_value) FILTER (source = 'newest'), max(limit_value)) AS limit_value
    FROM signed
    GROUP BY voyage, quantity, item, sign
)
SELECT
    voyage, quantity, item, value AS design_value, limit_value AS design_limit,
    CASE sign * (value - limit_value) > 1e-9 * abs(limit_value)
        WHEN true THEN 'exceeded' WHEN false THEN 'within' ELSE 'unknown'
    END AS design_verdict
FROM worst
