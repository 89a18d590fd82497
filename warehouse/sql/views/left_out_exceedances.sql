-- One row per logged value that does not count, and would have been an exceedance if it did. With no flag to
-- explain it, a visual value gave way to a measured one.
--
-- level: `voyage` if it is beyond the voyage's design value, or `area` if only beyond the area's. `limit` is
--   for a limit under `[limits]`.
-- value: The value as logged.
-- threshold: The threshold of that level.
-- excess: How far the value is beyond it.
SELECT * EXCLUDE (
    left_out, area_threshold, voyage_threshold, started_utc, ended_utc, reports, doubtful, doubtful_because, judged_on
)
FROM store.events
WHERE left_out
