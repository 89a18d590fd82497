-- One row per area and quantity: the fleet's reports at sea against the climate, and the factor that they suggest.
-- It is always measured against the climate without the fleet's own snapshot.
--
-- area: The area's number.
-- reports: How many usable reports there are. Wave heights of zero are left out.
-- voyages: How many voyages they come from.
-- effective_reports: How many independent reports they are worth, since weather persists.
-- observed_over_climate: The weighted mean of each value over the climate's mean for its month.
-- factor: That ratio, shrunk towards 1 by the weight of the climate (`fleet_prior_reports`).
-- factor_low: The lower end of the factor's 95% interval, from the sampling of weather alone.
-- factor_high: Its upper end.
-- last_report_utc: The time of the latest of the reports.
WITH given AS (
    SELECT
        max(value) FILTER (name = 'climate.fleet_persistence_h')::DOUBLE AS persistence_h,
        max(value) FILTER (name = 'climate.fleet_prior_reports')::DOUBLE AS prior_reports,
        max(value) FILTER (name = 'study.zero_height_m')::DOUBLE AS zero_height_m
    FROM store.settings
),
logged AS (
    SELECT
        voyage, area, time_utc, unnest(['wave_height', 'wind_speed']) AS quantity,
        unnest([
            CASE WHEN usable_wave_height_m >= zero_height_m THEN nullif(usable_wave_height_m, 0) END,
            CASE WHEN report_id NOT IN (FROM store.unusable_wind) THEN wind_speed_kn END
        ]) AS value
    FROM store.placed JOIN store.reports USING (report_id), given
    WHERE superseded_by IS NULL AND voyage IS NOT NULL AND NOT in_port
),
weighted AS (
    SELECT
        l.area, l.quantity, l.voyage, l.time_utc, l.value / p.mean AS ratio, p.variation,
        (
            coalesce(tanh(epoch(l.time_utc - lag(l.time_utc) OVER in_time) / 7200 / persistence_h), 1)
            + coalesce(tanh(epoch(lead(l.time_utc) OVER in_time - l.time_utc) / 7200 / persistence_h), 1)
        ) / 2 AS weight
    FROM logged l
    JOIN store.fleet_priors p ON p.area = l.area AND p.quantity = l.quantity AND p.month = month(l.time_utc)
    CROSS JOIN given
    WHERE l.value IS NOT NULL
    WINDOW in_time AS (PARTITION BY l.area, l.quantity ORDER BY l.time_utc, l.voyage, l.value)
),
pooled AS (
    SELECT
        area, quantity, count(*) AS reports, count(DISTINCT voyage) AS voyages, sum(weight) AS effective_reports,
        sum(weight * ratio) / sum(weight) AS observed_over_climate,
        (prior_reports + sum(weight * ratio)) / (prior_reports + sum(weight)) AS factor,
        1.96 * greatest(avg(variation), stddev_samp(ratio)) / sqrt(prior_reports + sum(weight)) AS margin,
        max(time_utc) AS last_report_utc
    FROM weighted, given
    GROUP BY area, quantity, prior_reports
)
SELECT
    area, quantity, reports, voyages, effective_reports, observed_over_climate, factor,
    greatest(factor - margin, 0) AS factor_low, factor + margin AS factor_high, last_report_utc
FROM pooled
