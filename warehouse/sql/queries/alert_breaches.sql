-- The spells in which a forecast has the weather take a quantity beyond its design value or its limit, each at its
-- worst hour. Hours that lie within a day of each other are one spell.
WITH hours AS (
    SELECT 'limit' AS against, * REPLACE (limit_value AS threshold, limit_ratio AS ratio)
    FROM store.forecast_outlook WHERE beyond_limit
    UNION ALL
    SELECT 'design', * REPLACE (design_value AS threshold, design_ratio AS ratio)
    FROM store.forecast_outlook WHERE beyond_design
),
marked AS (
    SELECT *, time_utc - lag(time_utc) OVER (PARTITION BY voyage, quantity, item, against ORDER BY time_utc) AS since
    FROM hours
    WHERE judged_on <> 'condition'
),
spells AS (
    SELECT
        *,
        count(*) FILTER (since > INTERVAL 24 HOUR) OVER (PARTITION BY voyage, quantity, item, against ORDER BY time_utc) AS spell
    FROM marked
)
SELECT
    o.voyage, v.vessel, o.quantity, o.item, q.label, q.unit, o.against, o.issued_utc, o.time_utc, o.lat, o.lon, o.value,
    o.threshold, o.ratio, o.judged_on, s.state,
    min(o.time_utc) OVER one AS started_utc, max(o.time_utc) OVER one AS ended_utc
FROM spells o
JOIN store.voyages v USING (voyage)
JOIN store.forecast_status s USING (voyage)
JOIN store.quantities q USING (quantity)
WINDOW one AS (PARTITION BY o.voyage, o.quantity, o.item, o.against, o.spell)
QUALIFY row_number() OVER (one ORDER BY o.ratio DESC, o.time_utc) = 1
ORDER BY o.voyage, o.against DESC, q.position, o.item, started_utc
