-- Warnings that depend on the order in which files arrived, in the columns of `warnings`.
WITH repeats AS MATERIALIZED (
    SELECT p.report_id, p.superseded_by, own.file_id, own.source_line, standing.file_id AS by_file_id
    FROM store.placed p
    JOIN store.reports own USING (report_id)
    JOIN store.reports standing ON standing.report_id = p.superseded_by
    WHERE p.superseded_by IS NOT NULL AND own.arrival > standing.arrival
),
logged AS (
    SELECT * EXCLUDE (file_id, arrival, source_part, source_line, vessel, vessel_key, remarks)
    FROM store.reports
    WHERE report_id IN (SELECT report_id FROM repeats UNION ALL SELECT superseded_by FROM repeats)
),
differing AS (
    SELECT u.report_id, r.* EXCLUDE (report_id) FROM repeats u JOIN logged r ON r.report_id = u.report_id
    EXCEPT
    SELECT u.report_id, r.* EXCLUDE (report_id) FROM repeats u JOIN logged r ON r.report_id = u.superseded_by
),
of_replaced AS MATERIALIZED (
    SELECT l.path, l.version_id, s.format, r.report_id, r.time_utc
    FROM store.logs l
    JOIN journal.starts s ON s.run = l.replaced_run
    JOIN store.reports r ON r.file_id = l.file_id
),
kept AS (
    SELECT
        l.path, p.vessel, count(*) AS reports, min(l.time_utc) AS first_utc, max(l.time_utc) AS last_utc,
        bool_or(l.format IS NULL) AS was_dropped
    FROM of_replaced l
    JOIN (FROM store.placed WHERE report_id IN (SELECT report_id FROM of_replaced)) p USING (report_id)
    ANTI JOIN (FROM store.flags WHERE code = 'rejected' AND column_name = 'time_utc') f USING (report_id)
    -- A version that was saved under a name of its own is still a whole file.
    WHERE p.superseded_by IS NULL AND l.version_id NOT IN (
        SELECT o.version_id FROM store.logs o JOIN store.versions v USING (file_id) WHERE o.main AND v.newest
    )
    GROUP BY l.path, p.vessel
)
SELECT
    NULL::VARCHAR AS voyage, own.path AS source_file,
    format(
        '{} of its reports, from line {}, repeat values that {} had corrected. The correction stands. If it is wrong, '
        || 'withdraw it in overrides.toml.', count(*), min(u.source_line), standing.path
    ) AS warning
FROM repeats u
SEMI JOIN differing USING (report_id)
JOIN store.sources own USING (file_id)
JOIN store.sources standing ON standing.file_id = u.by_file_id
GROUP BY own.path, standing.path
UNION ALL
SELECT
    NULL, path,
    format(
        '{} of {} {} no longer in the file, and {} kept from its earlier versions.{} To take {} out, add to '
        || 'overrides.toml a [[reject]] with vessel = {}, time = {}, until = {} and a reason.',
        CASE reports WHEN 1 THEN '1 report' ELSE format('{:,} reports', reports) END, vessel,
        CASE reports WHEN 1 THEN 'is' ELSE 'are' END, CASE reports WHEN 1 THEN 'is' ELSE 'are' END,
        CASE WHEN was_dropped THEN ' This brings back reports that Hindsea 0.1 had dropped.' ELSE '' END,
        CASE reports WHEN 1 THEN 'it' ELSE 'them' END, to_json(vessel),
        strftime(first_utc, '%Y-%m-%dT%H:%M:%SZ'), strftime(last_utc, '%Y-%m-%dT%H:%M:%SZ')
    )
FROM kept
UNION ALL
SELECT
    NULL, v.path,
    format(
        'It holds the same bytes as a log that overrides.toml withdraws ({}), so it is withdrawn too. To use it, '
        || 'remove that entry.', l.withdrawn
    )
FROM store.logs l
JOIN store.versions v USING (file_id)
WHERE l.withdrawn IS NOT NULL AND v.until_run IS NULL AND v.path NOT IN (SELECT path FROM store.withdrawals)
UNION ALL
SELECT
    NULL, v.path,
    format(
        'It holds the same bytes as version {} of {}, which a later version had replaced, so it adds nothing. To go '
        || 'back to it, withdraw the later version in overrides.toml.', first.file_version, first.path
    )
FROM store.logs l
JOIN store.versions v USING (file_id)
JOIN store.versions first ON first.file_id = l.version_id
WHERE l.replaced_run < v.run AND v.run IN (FROM store.recent_runs) AND v.until_run IS NULL AND l.withdrawn IS NULL
UNION ALL
SELECT
    new_id, NULL,
    format('It was called {}, and has the same ship and departure. It keeps its revisions and its history.', old_id)
FROM journal.renames
WHERE run IN (FROM store.recent_runs) AND new_id IN (SELECT voyage FROM store.voyages)
