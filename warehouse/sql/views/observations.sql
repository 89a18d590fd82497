-- One row per current report of a ship. Values stand as they were logged, flagged or not.
--
-- voyage: The voyage or passage that the report belongs to; NULL if it belongs to none.
-- on_track: Whether its position is accepted as a fix of the ship's track.
-- in_port: Whether the ship lay in port.
-- wave_height_m: Sea and swell combined, from all that was logged; a total is used alone, unless it is below a part.
-- usable_wave_height_m: The same from the values that count; NULL where none does, as at midnight. It is
--   before any visual correction.
-- logged_vessel: The ship's name or call sign as the log gives it.
-- relative_wave_heading_deg: How she met the highest wave system, on either side: 180 is head seas, 90 beam and 0
--   following. NULL where the report lacks its direction or her heading. A wind sea with no direction has the wind's.
SELECT
    r.* EXCLUDE (remarks, kept_from, waves_from_deg) REPLACE (nullif(r.area, 0) AS area),
    coalesce(f.flags, []::VARCHAR[]) AS flags, r.remarks,
    CASE WHEN r.heading_deg BETWEEN 0 AND 360 AND r.waves_from_deg BETWEEN 0 AND 360
        THEN abs(abs(r.heading_deg - r.waves_from_deg) - 180)
    END AS relative_wave_heading_deg,
    r.kept_from
FROM (
    SELECT
        *,
        CASE greatest(sea_height_m, swell_height_m, swell2_height_m, total_height_m + 0 * total_from_deg)
            WHEN sea_height_m THEN coalesce(sea_from_deg, wind_from_deg)
            WHEN swell_height_m THEN swell_from_deg
            WHEN swell2_height_m THEN swell2_from_deg
            WHEN total_height_m THEN total_from_deg
        END AS waves_from_deg
    FROM store.current_reports
) r
LEFT JOIN store.flag_lists f USING (report_id)
