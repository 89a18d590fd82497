-- What each vessel adds to each rate. A voyage or an area is one case, however many items it has, and is exceeded
-- if any of them is. Voyages are of one kind if they have as many cases, and as many of those exceeded.
WITH cases AS (
    SELECT
        vessel, voyage, area, quantity, population,
        bool_or(in_rates) AS counts,
        bool_or(in_rates) AND bool_or(verdict = 'exceeded') AS exceeded,
        bool_or(in_rates) AND bool_or(exceeded_with_doubts) AS exceeded_possibly,
        max(expected_chance) FILTER (in_rates) AS expected_chance,
        bool_or(in_rates_without_doubtful) AS counts_sure,
        bool_or(in_rates_without_doubtful) AND bool_or(exceeded_without_doubtful) AS exceeded_sure,
        CASE WHEN 2 * sum(measured_values) > sum(usable_values) THEN 'measured' ELSE 'visual' END AS source
    FROM store.judged
    WHERE threshold IS NOT NULL AND (usable_values > 0 OR quantity IN ('wave_height', 'wind_speed'))
    GROUP BY ALL
),
grouped AS (
    SELECT c.*, CASE WHEN c.area = -1 THEN 'voyage' ELSE 'area' END AS level,
        CASE q.against WHEN 'prediction' THEN t.nominal_rate END AS nominal_rate, g.*
    FROM cases c
    JOIN store.quantities q USING (quantity)
    JOIN store.traits t USING (vessel, voyage, area),
    LATERAL (
        VALUES
            ('all', 'all'), ('source', c.source), ('vessel', c.vessel), ('area', nullif(c.area, -1)::VARCHAR),
            ('season', t.season), ('year', t.year), ('cargo_type', t.cargo_type), ('design_height', t.design_height)
    ) g("grouping", group_name)
    WHERE g.group_name IS NOT NULL AND (c.counts OR g."grouping" = 'all')
),
by_voyage AS (
    SELECT
        vessel, quantity, population, level, "grouping", group_name, voyage, count_if(counts) AS n,
        count_if(exceeded) AS exceeded, sum(expected_chance) AS expected, count(expected_chance) AS expectations,
        sum(nominal_rate) FILTER (counts) AS nominal, count_if(counts_sure) AS n_sure,
        count_if(exceeded_sure) AS exceeded_sure, count_if(exceeded_possibly) AS exceeded_possibly
    FROM grouped
    GROUP BY ALL
)
SELECT
    vessel, quantity, population, level, "grouping", group_name, exceeded::INTEGER AS exceeded, n::INTEGER AS n,
    count(*) AS voyages, sum(expected) AS expected, sum(expectations)::BIGINT AS expectations, sum(nominal) AS nominal,
    sum(n_sure)::BIGINT AS n_sure, sum(exceeded_sure)::BIGINT AS exceeded_sure,
    sum(exceeded_possibly)::BIGINT AS exceeded_possibly
FROM by_voyage
GROUP BY ALL
