-- The spells in which a forecast has the weather take a quantity beyond its design value or its limit, each at its
-- worst hour. Hours that lie within a day of each other are one spell, but a bound never stands for a value.
WITH hours AS (
    SELECT 'limit' AS against, * REPLACE (limit_value AS threshold, limit_ratio AS ratio)
    FROM store.forecast_outlook WHERE beyond_limit
    UNION ALL
    SELECT 'design', * REPLACE (design_value AS threshold, design_ratio AS ratio)
    FROM store.forecast_outlook WHERE beyond_design
),
marked AS (
    SELECT
        *, judged_on = 'worst_heading' AS is_bound,
        dense_rank() OVER (ORDER BY voyage, quantity, item, against, judged_on = 'worst_heading') AS series,
        time_utc - lag(time_utc) OVER (
            PARTITION BY voyage, quantity, item, against, judged_on = 'worst_heading' ORDER BY time_utc
        ) AS since
    FROM hours
    WHERE judged_on <> 'condition'
),
numbered AS (
    SELECT *, count(*) FILTER (since > INTERVAL 24 HOUR) OVER (PARTITION BY series ORDER BY time_utc) AS spell
    FROM marked
),
spells AS (
    SELECT *, min(time_utc) OVER one AS started_utc, max(time_utc) OVER one AS ended_utc
    FROM numbered
    WINDOW one AS (PARTITION BY series, spell)
    QUALIFY row_number() OVER (one ORDER BY ratio DESC, time_utc) = 1
)
SELECT
    voyage, v.vessel, quantity, item, q.label, q.unit, o.against, o.issued_utc, time_utc, lat, lon, value, threshold,
    ratio, judged_on, s.state, started_utc, ended_utc
FROM spells o
JOIN store.voyages v USING (voyage)
JOIN store.forecast_status s USING (voyage)
JOIN store.quantities q USING (quantity)
-- A message has room for few lines, so each quantity's worst comes before any other item or spell.
ORDER BY
    voyage, row_number() OVER (PARTITION BY voyage, quantity, o.against ORDER BY is_bound, ratio DESC, item, time_utc),
    o.against DESC, q.position
