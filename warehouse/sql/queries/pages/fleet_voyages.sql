-- Up to 500 of each population: first those under way or exceeded, then the latest.
WITH verdicts AS (
    SELECT
        voyage,
        list({quantity: quantity, ratio: ratio, verdict: verdict} ORDER BY quantity)
            FILTER (main) AS verdicts,
        arg_max({ratio: ratio, verdict: verdict}, (verdict = 'exceeded', exceeded_with_doubts, ratio, verdict))
            FILTER (NOT main AND against = 'prediction' AND ratio > 0) AS others,
        arg_max({ratio: ratio, verdict: verdict}, (verdict = 'exceeded', verdict = 'unknown', coalesce(ratio, 0)))
            FILTER (against = 'limit') AS limits,
        bool_or(verdict = 'exceeded') AS exceeded,
        any_value({design: threshold, observed: observed, coverage: coverage})
            FILTER (main AND quantity = 'wave_height') AS waves
    FROM (
        SELECT c.*, against, quantity IN ('wave_height', 'wind_speed', 'roll', 'pitch') AS main
        FROM store.comparisons c
        JOIN store.quantities USING (quantity)
        WHERE area = -1
        UNION ALL BY NAME
        SELECT *, 'limit' AS against, false AS main FROM store.stated_limits
    )
    GROUP BY voyage
)
SELECT
    v.population,
    row_number() OVER (
        PARTITION BY v.population
        ORDER BY v.declared AND v.status = 'under_way' DESC, c.exceeded DESC NULLS LAST,
            coalesce(v.started_utc, v.departure_utc) DESC, v.voyage
    ) AS place,
    v.voyage, v.title, v.vessel, v.status, coalesce(v.started_utc, v.departure_utc) AS started_utc, v.retrospective,
    coalesce(k.state = 'adopted', false) AS adopted, c.verdicts, c.others, c.limits, c.waves.design AS design_m,
    c.waves.observed AS observed_m, c.waves.coverage, v.voyage IN (FROM paged) AS paged,
    v.voyage IN (SELECT voyage FROM store.design_verdicts WHERE design_verdict = 'exceeded') AS fails_by_design,
    count(*) OVER (PARTITION BY v.population) AS total
FROM voyages v
LEFT JOIN verdicts c USING (voyage)
LEFT JOIN store.chosen k USING (voyage)
QUALIFY place <= 500
