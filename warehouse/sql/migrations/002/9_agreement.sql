-- What takes a most probable extreme to the expected maximum, where a report has a logged one to set beside it.
ALTER TABLE store.responses ADD COLUMN to_expected DOUBLE;
ALTER TABLE store.responses ADD COLUMN to_expected_as_logged DOUBLE;

-- The view `pairs`, summed up for each vessel. A variance is that of the pairs themselves, with no correction for a
-- sample. `classes` counts them by their tenths of observed over predicted.
CREATE TABLE store.vessel_pairs (
    vessel VARCHAR, population VARCHAR, quantity VARCHAR, basis VARCHAR, n BIGINT, voyages BIGINT,
    observed_mean DOUBLE, predicted_mean DOUBLE, bias DOUBLE, observed_variance DOUBLE, predicted_variance DOUBLE,
    error_variance DOUBLE, covariance DOUBLE, observed_least DOUBLE, observed_most DOUBLE, predicted_least DOUBLE,
    predicted_most DOUBLE, observed_quantiles DOUBLE[], predicted_quantiles DOUBLE[], above BIGINT, classes BIGINT[]
);
