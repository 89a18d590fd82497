-- Current reports of ships, with their file.
SELECT
    p.vessel,
    r.* EXCLUDE (report_id, file_id, source_part, source_line, vessel, vessel_key, platform, arrival, remarks),
    p.voyage, p.area, p.on_track, p.in_port, p.wave_height_m, p.usable_wave_height_m, r.vessel AS logged_vessel,
    a.path AS source_file, r.source_part, r.source_line, r.report_id, p.remarks, a.kept_from
FROM store.placed p
JOIN store.reports r USING (report_id)
JOIN store.sources a USING (file_id)
WHERE p.superseded_by IS NULL
