-- The arrivals of the files in the inbox, in order.
SELECT
    v.file_id, v.path, v.sha256, v.size_bytes, v.file_version, v.run, coalesce(v.until_run, 2147483647) AS until_run,
    v.newest, NOT v.present AS removed, s.format IS NULL AS by_first_release
FROM store.versions v
JOIN journal.starts s USING (run)
WHERE starts_with(v.path, 'inbox/')
ORDER BY v.file_id
