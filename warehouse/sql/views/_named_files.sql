-- Each decision that names a file, with each version that has had that path. `pin` is for one that gives no time.
SELECT
    d.action, d.entry, d.part, d.line, d."time", d."until", l.file_id,
    CASE WHEN d."time" IS NULL THEN concat_ws(' ', 'line', d.line, d.name, d.part) END AS pin
FROM (
    SELECT *, 'inbox/' || regexp_replace(replace(file, '\', '/'), '^inbox/', '') AS name
    FROM store.decisions
    WHERE file IS NOT NULL
) d
LEFT JOIN (SELECT file_id, unnest(names) AS name FROM store.logs WHERE file_id = version_id) l USING (name)
