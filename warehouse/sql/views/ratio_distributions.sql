-- One row per population, quantity, basis and occupied class of observed over predicted (Van Hoorn's figures 9
-- and 13).
--
-- basis: What is compared; see the view `pairs`.
-- ratio_low: The class holds the ratios above this.
-- ratio_high: And up to this; NULL for the open class above 2.
-- n: How many pairs fall in it.
-- share: Its share of them.
SELECT
    population, quantity, basis, (class - 1) / 10 AS ratio_low, nullif(class, 21) / 10 AS ratio_high,
    sum(pairs)::BIGINT AS n, sum(pairs) / sum(sum(pairs)) OVER (PARTITION BY population, quantity, basis) AS share
FROM (SELECT *, generate_subscripts(classes, 1) AS class, unnest(classes) AS pairs FROM store.vessel_pairs)
WHERE pairs > 0
GROUP BY population, quantity, basis, class
