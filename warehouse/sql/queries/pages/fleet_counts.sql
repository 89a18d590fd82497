SELECT
    count(*) AS reports,
    count(DISTINCT vessel) AS vessels,
    count(*) FILTER (voyage IS NULL) AS reports_of_no_voyage,
    min(time_utc) FILTER (on_track) AS first_utc,
    max(time_utc) FILTER (on_track) AS last_utc,
    (SELECT count(*) FROM store.placed WHERE superseded_by IS NOT NULL) AS superseded,
    (SELECT count(*) FROM files WHERE status = 'current' AND format IS NOT NULL) AS logs,
    (SELECT coalesce(sum(rows_rejected), 0)::BIGINT FROM files WHERE status = 'current') AS rejected,
    (SELECT coalesce(sum(rows_skipped), 0)::BIGINT FROM files WHERE status = 'current') AS skipped,
    (SELECT count(DISTINCT path) FROM store.refusals) AS refused,
    (SELECT count(*) FROM revisions WHERE counts AND retrospective) AS retrospective,
    (SELECT count(*) FROM revisions WHERE counts AND state = 'adopted') AS adopted,
    (SELECT count(*) FROM store.exceedances WHERE NOT left_out) AS events,
    (SELECT count(*) FROM store.exceedances WHERE NOT left_out AND level <> 'area') AS voyage_events
FROM store.current_reports
