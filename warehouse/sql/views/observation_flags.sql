-- One row per flag on a current report.
--
-- column_name: The column that the flag is about. `position` is both of its columns, `wave_height_m` all the
--   waves, and `time_utc` the whole report.
-- code: The kind of flag.
-- severity: `note` only informs; `doubtful` counts and is marked; `excluded` and `wrong` do not count.
-- meaning: What the code means.
-- detail: What more there is to say about this value.
-- could_be: The highest that the value could be, where the flag knows a figure above the stored one.
SELECT
    r.vessel, r.time_utc, r.voyage, f.column_name, f.code, f.severity, k.meaning, f.detail, f.could_be,
    r.source_file, r.source_part, r.source_line, r.report_id, r.kept_from
FROM store.flags f
JOIN store.current_reports r USING (report_id)
LEFT JOIN store.flag_kinds k USING (code)
