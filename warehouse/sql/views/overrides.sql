-- One row per decision in overrides.toml. Where it changes one report, its ship, time and source are that
-- report's; otherwise they are as the entry gives them.
--
-- action: `accept`, `reject` or `withdraw`.
-- entry: Its number among the entries of that action, from 1; NULL for a withdrawal.
-- until_utc: The end of the span of time that it is about, if it is about a span.
-- column_name: The column that it is about; NULL for the whole report or file.
-- reason: The analyst's reason.
-- reports: How many current reports it changes; NULL for a withdrawal that takes a log out.
-- voyages: The voyages of those reports.
WITH changed AS (
    SELECT
        f.code, f.detail, count(*) AS reports, list_sort(list_distinct(list(r.voyage))) AS voyages,
        CASE WHEN count(*) = 1 THEN any_value({
            vessel: r.vessel, time_utc: r.time_utc, file: r.source_file, part: r.source_part, line: r.source_line,
            kept_from: r.kept_from
        }) END AS one
    FROM store.flags f
    JOIN store.current_reports r USING (report_id)
    WHERE f.code IN ('accepted', 'rejected')
    GROUP BY f.code, f.detail
)
SELECT
    o.action, o.entry, coalesce(c.one.vessel, o.vessel) AS vessel, coalesce(c.one.time_utc, o."time") AS time_utc,
    o."until" AS until_utc, coalesce(c.one.file, o.file) AS source_file, coalesce(c.one.part, o.part) AS source_part,
    coalesce(c.one.line, o.line) AS source_line, o."column" AS column_name, o.reason,
    coalesce(c.reports, 0) AS reports, coalesce(c.voyages, []::VARCHAR[]) AS voyages, c.one.kept_from
FROM store.decisions o
LEFT JOIN changed c USING (code, detail)
UNION ALL BY NAME
SELECT
    'withdraw' AS action, path AS source_file, reason, []::VARCHAR[] AS voyages,
    CASE WHEN NOT EXISTS (FROM store.logs l WHERE l.withdrawn IS NOT NULL AND list_contains(l.names, w.path)) THEN 0 END
        AS reports
FROM store.withdrawals w
