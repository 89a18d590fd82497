-- One row per version of a file that was read. A current log's rows are each stored, rejected or skipped.
--
-- file_version: Counts the versions of one path, from 1.
-- status: `current`; `replaced` by a later version, or `kept` for the reports that no later version covers; `moved`
--   to another path, or a `copy` of a file there; `refused`; `withdrawn` in overrides.toml; or `unused`.
-- reason: Why it was refused or withdrawn, or the path of the same bytes.
-- on_disk: Whether this version was in the workspace at the last run. The archive keeps it either way.
-- format: The log's format.
-- rows_stored: Reports of ships. For a version that is `kept`, those that are kept.
-- rows_rejected: Rows that should have been reports; see the view `rejects`.
-- rows_skipped: Rows that are no report of a ship.
-- skipped_reasons: Each reason for skipping, with its count.
-- unreadable_cells: Cells of stored reports that could not be read; see the view `observation_flags`.
-- size_bytes: The file's size.
-- sha256: The hash of its content, under which the archive keeps it.
-- run: The run in which it arrived.
SELECT
    v.path AS source_file,
    v.file_version,
    CASE
        WHEN l.withdrawn IS NOT NULL THEN 'withdrawn'
        WHEN NOT l.main THEN CASE WHEN v.file_id = l.version_id OR v.until_run IS NOT NULL THEN 'moved' ELSE 'copy' END
        WHEN coalesce(r.refusal, d.refusal) IS NOT NULL THEN 'refused'
        WHEN r.loaded AND l.replaced_run IS NOT NULL THEN 'kept'
        WHEN r.loaded OR d.file_id IS NOT NULL THEN 'current'
        WHEN v.newest AND l.replaced_run IS NULL THEN 'unused'
        ELSE 'replaced'
    END AS status,
    coalesce(l.withdrawn, CASE WHEN NOT l.main THEN l.path END, r.refusal, d.refusal) AS reason,
    v.newest AND v.present AS on_disk,
    r.format, r.rows_stored, r.rows_rejected, r.rows_skipped, r.skipped_reasons, r.unreadable_cells,
    v.size_bytes, v.sha256, v.run
FROM store.versions v
LEFT JOIN store.logs l USING (file_id)
LEFT JOIN store.readings r ON r.file_id = l.version_id AND l.main AND (r.loaded OR r.refusal IS NOT NULL)
LEFT JOIN store.definitions d ON d.file_id = v.file_id
