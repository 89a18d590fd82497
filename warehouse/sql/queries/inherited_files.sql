-- The versions of files, other than logs, that were there when another version of Hindsea last ran.
SELECT DISTINCT path, sha256
FROM journal.arrivals
WHERE NOT starts_with(path, 'inbox/') AND run <= (
    SELECT max(run)
    FROM (
        SELECT run FROM journal.starts WHERE version != $version
        UNION ALL
        SELECT run FROM journal.revisions WHERE NOT contains(inputs, 'code=' || $code)
    )
)
