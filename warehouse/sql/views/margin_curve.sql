-- One row per quantity, population and factor: the rate on whole voyages, had every design value been multiplied by
-- the factor. At 1 it is the rate of `exceedance_stats`. It changes no design value, and a limit has no rows.
--
-- factor: From 0.4 to 1.5, by 0.05.
-- n: How many voyages enter the rate.
-- exceeded: How many of them would have been exceeded. Below 1 that includes a voyage whose judged value is only a
--   bound, which is the safe side. Values that were left out never count.
SELECT * FROM store.margin_curve
