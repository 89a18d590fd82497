-- One row per run of reports, in one area, in which a threshold may have been exceeded: by a bound at the worst
-- heading, or by a value that was left out or only assumed. None counts, and no verdict is `within` while one stands.
-- The time, place and source are those of its worst report.
--
-- level: `voyage` if the voyage's design value or a limit may have been exceeded, or `area` if only the area's.
--   `limit` is for a limit under `[limits]`.
-- value: The worst that the value can have been; NULL if it is above every figure, as under a cargo that tips.
-- threshold: The threshold of that level.
-- doubt: Why it is only possible: the code of a flag, or `no_heading`, `no_wind_direction`, `short_record`,
--   `no_place`, `high_mean`, `not_at_one_time`, `no_direction` or `no_period`.
-- because: The same in words, with what would settle it.
-- started_utc: The time of the run's first report.
-- ended_utc: The time of its last.
-- reports: How many reports it has.
SELECT
    e.voyage, r.vessel, e.quantity, nullif(e.item, '') AS item, e.level, r.time_utc, r.lat, r.lon,
    nullif(e.area, 0) AS area, q.unit, nullif(e.value, 'inf') AS value, e.threshold, nullif(e.ratio, 'inf') AS ratio,
    e.doubt, e.because, e.started_utc, e.ended_utc,
    e.reports, r.source_file, r.source_part, r.source_line, e.report_id, r.remarks, r.kept_from
FROM store.possible_exceedances e
JOIN store.current_reports r USING (report_id)
LEFT JOIN store.quantities q USING (quantity)
