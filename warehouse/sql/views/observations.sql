-- One row per current report of a ship. Values stand as they were logged, flagged or not.
--
-- voyage: The voyage or passage that the report belongs to; NULL if it belongs to none.
-- on_track: Whether its position is accepted as a fix of the ship's track.
-- in_port: Whether the ship lay in port.
-- wave_height_m: Sea and swell combined, from all that was logged; a total is used alone, unless it is below a part.
-- usable_wave_height_m: The same from the values that count; NULL where none does, as at midnight. It is
--   before any visual correction.
-- logged_vessel: The ship's name or call sign as the log gives it.
SELECT r.* EXCLUDE (remarks) REPLACE (nullif(r.area, 0) AS area), coalesce(f.flags, []::VARCHAR[]) AS flags, r.remarks
FROM store.current_reports r
LEFT JOIN store.flag_lists f USING (report_id)
