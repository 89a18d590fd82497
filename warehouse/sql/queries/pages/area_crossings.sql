-- The 200 crossings of each area that came nearest to their design wave, with what was counted over all of them.
WITH crossed AS (
    SELECT
        x.area, x.voyage, v.title, v.vessel, v.population, x.route, x.entered_utc, x.hours, x.wave_source, x.wind_source,
        v.voyage IN (FROM paged) AS paged
    FROM crossings x
    JOIN store.voyages v USING (voyage)
    QUALIFY x.route = max(x.route) OVER (PARTITION BY x.area, x.voyage)
)
SELECT
    x.area,
    row_number() OVER (PARTITION BY x.area ORDER BY waves.ratio DESC NULLS LAST, x.voyage) AS place,
    x.* EXCLUDE (area), coalesce(waves.sailed, waves.engineering) AS design_m, waves.observed, waves.ratio,
    waves.verdict, waves.coverage, r.time_utc, wind.observed AS wind_kn, wind.ratio AS wind_ratio,
    wind.verdict AS wind_verdict,
    count(*) OVER own AS total,
    count(*) FILTER (x.route = 'sailed') OVER own AS sailed,
    count(*) FILTER (x.route = 'sailed' AND waves.verdict = 'unknown') OVER own AS unknown,
    round(sum(x.hours) FILTER (x.route = 'sailed') OVER own, 3) AS sailed_hours,
    max({observed: waves.observed, voyage: x.voyage, time_utc: r.time_utc})
        FILTER (waves.observed IS NOT NULL) OVER own AS highest
FROM crossed x
LEFT JOIN store.comparisons waves ON waves.voyage = x.voyage AND waves.area = x.area AND waves.quantity = 'wave_height'
LEFT JOIN store.comparisons wind ON wind.voyage = x.voyage AND wind.area = x.area AND wind.quantity = 'wind_speed'
LEFT JOIN store.reports r ON r.report_id = waves.report_id
WINDOW own AS (PARTITION BY x.area)
QUALIFY place <= 200
