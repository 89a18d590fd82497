-- One row per population, quantity and basis, for the fleet and for each vessel: how predictions differ from what
-- was observed. From `calculated` to `as_logged` is seamanship; what is left at `as_logged` is the model's error.
--
-- vessel: The ship; NULL for the fleet.
-- basis: What is compared; see the view `pairs`.
-- n: How many pairs there are.
-- voyages: How many voyages they come from.
-- observed_mean: The mean of the observed values.
-- predicted_mean: The mean of the predictions.
-- bias: The mean of predicted less observed. Above 0, the prediction is on the safe side.
-- rmse: The root of the mean square of that difference.
-- scatter_index: Its standard deviation, over `observed_mean`.
-- correlation: Pearson's correlation; NULL where either never varies.
-- median_ratio: The median observed value over the median prediction.
-- p90_ratio: The same for the values that nine in ten stay below.
-- p99_ratio: The same for the values that 99 in 100 stay below.
-- share_above: The share of the observed values that are above their prediction.
WITH fleet AS (
    SELECT
        population, quantity, basis, NULL::VARCHAR AS vessel, sum(n)::BIGINT AS n, sum(voyages)::BIGINT AS voyages,
        any_value(of_observed) AS observed_mean, any_value(of_predicted) AS predicted_mean, any_value(of_error) AS bias,
        sum(n * (observed_variance + (v.observed_mean - of_observed) ** 2)) / sum(n) AS observed_variance,
        sum(n * (predicted_variance + (v.predicted_mean - of_predicted) ** 2)) / sum(n) AS predicted_variance,
        sum(n * (error_variance + (v.bias - of_error) ** 2)) / sum(n) AS error_variance,
        sum(n * (covariance + (v.observed_mean - of_observed) * (v.predicted_mean - of_predicted))) / sum(n)
            AS covariance,
        min(observed_least) AS observed_least, max(observed_most) AS observed_most,
        min(predicted_least) AS predicted_least, max(predicted_most) AS predicted_most, sum(above)::BIGINT AS above
    FROM (
        SELECT
            *, sum(n * observed_mean) OVER alike / sum(n) OVER alike AS of_observed,
            sum(n * predicted_mean) OVER alike / sum(n) OVER alike AS of_predicted,
            sum(n * bias) OVER alike / sum(n) OVER alike AS of_error
        FROM store.vessel_pairs
        WINDOW alike AS (PARTITION BY population, quantity, basis)
    ) v
    GROUP BY population, quantity, basis
),
-- The vessels' quantiles do not give the fleet's, so these take every pair.
quantiles AS (
    SELECT
        population, quantity, 'sailed' AS basis, quantile_cont(observed, [0.5, 0.9, 0.99]) AS observed_quantiles,
        quantile_cont(sailed, [0.5, 0.9, 0.99]) AS predicted_quantiles
    FROM store.area_pairs JOIN store.voyages USING (voyage)
    GROUP BY population, quantity
    UNION ALL
    SELECT
        population, quantity, 'calculated', quantile_cont(observed, [0.5, 0.9, 0.99]),
        quantile_cont(calculated, [0.5, 0.9, 0.99])
    FROM store.report_pairs JOIN store.voyages USING (voyage)
    WHERE isfinite(calculated)
    GROUP BY population, quantity
    UNION ALL
    SELECT
        population, quantity, 'as_logged', quantile_cont(observed, [0.5, 0.9, 0.99]),
        quantile_cont(as_logged, [0.5, 0.9, 0.99])
    FROM store.report_pairs JOIN store.voyages USING (voyage)
    WHERE isfinite(as_logged)
    GROUP BY population, quantity
)
SELECT
    population, quantity, q.unit, basis, vessel, n, voyages, observed_mean, predicted_mean, bias,
    sqrt(error_variance + bias ** 2) AS rmse,
    sqrt(error_variance * n / nullif(n - 1, 0)) / nullif(observed_mean, 0) AS scatter_index,
    CASE WHEN observed_least < observed_most AND predicted_least < predicted_most THEN
        covariance / sqrt(observed_variance * predicted_variance)
    END AS correlation,
    observed_quantiles[1] / nullif(predicted_quantiles[1], 0) AS median_ratio,
    observed_quantiles[2] / nullif(predicted_quantiles[2], 0) AS p90_ratio,
    observed_quantiles[3] / nullif(predicted_quantiles[3], 0) AS p99_ratio,
    above / n AS share_above
FROM (FROM fleet JOIN quantiles USING (population, quantity, basis) UNION ALL BY NAME FROM store.vessel_pairs)
LEFT JOIN store.quantities q USING (quantity)
