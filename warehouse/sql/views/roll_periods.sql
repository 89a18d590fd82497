-- One row per voyage and loading condition that has logged roll periods: the GM that they imply. A ship also
-- rolls at the waves' period, so only resonant rolls imply one.
--
-- n: How many periods were logged.
-- logged_period_s: Their median.
-- natural_period_s: The natural period of the stated condition.
-- stated_gm_m: The stated GM; NULL where the condition gives KG instead.
-- gm_ratio: The implied GM over the condition's: the square of `natural_period_s` over `resonant_period_s`.
-- implied_gm_m: The GM that gives `resonant_period_s`, with the same gyradius.
-- implied_gm_low_m: The lower end of its 95% interval, which allows for rounding and for the waves' pull.
-- implied_gm_high_m: The upper end.
-- resonant_n: How many of the logged periods are of a resonant roll.
-- resonant_period_s: Their median; NULL under six, or where it lies between the stated period and the waves'.
-- condition: The loading condition's number, as in `loading_conditions`. That of departure is 1.
SELECT
    voyage, n, logged_s AS logged_period_s, natural_s AS natural_period_s, stated_gm_m,
    (natural_s / resonant_s) ** 2 AS gm_ratio,
    stated_gm_m * (natural_s / resonant_s) ** 2 AS implied_gm_m,
    stated_gm_m * (natural_s / high_s) ** 2 AS implied_gm_low_m,
    stated_gm_m * (natural_s / low_s) ** 2 AS implied_gm_high_m,
    resonant AS resonant_n, resonant_s AS resonant_period_s, coalesce(condition, 1) AS condition
FROM store.roll_periods
