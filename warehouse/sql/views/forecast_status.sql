-- One row per declared voyage that is under way, or is planned and has a forecast: the state of that forecast.
--
-- state: `current`; `partial`, with no waves, no wind or only stale values for some of her way; `stale`;
--   `not_covered`; or `none`.
-- note: What is wrong, in words; NULL if it is `current`.
-- issued_utc: The start of the newest model run that has waves on her way.
-- age_h: The hours from then to the workspace's latest report; 0 if it is newer than that.
-- fix_utc: The time of the fix that she is sailed on from; NULL if she has none, and follows her plan's times.
-- from_utc: The first hour for which there are waves.
-- until_utc: The last. Nothing is known of the way from there to `arrival_utc`.
-- arrival_utc: Her arrival, at the planned speeds.
-- covered_h: For how many hours there are waves.
-- source_files: The files of the forecasts in use.
SELECT
    v.voyage, v.vessel, coalesce(s.state, 'none') AS state,
    CASE WHEN s.state IS NULL THEN 'There is no forecast in forecasts/. The weather ahead is unknown.' ELSE s.note END AS note,
    s.issued_utc,
    CASE WHEN s.issued_utc IS NOT NULL THEN greatest(epoch((FROM store.now) - s.issued_utc) / 3600, 0) END AS age_h,
    s.fix_utc, s.from_utc, s.until_utc, s.arrival_utc, coalesce(s.covered_h, 0) AS covered_h,
    coalesce(s.source_files, []) AS source_files
FROM store.voyages v
LEFT JOIN store.forecast_status s USING (voyage)
WHERE v.declared AND (v.status = 'under_way' OR s.state IS NOT NULL)
