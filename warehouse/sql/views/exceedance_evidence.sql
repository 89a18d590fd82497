-- One row per report that bears on a row of `exceedances` or `left_out_exceedances`: its worst report, the ship's
-- reports before and after it, and one report of each other ship, buoy or station nearby. Values stand as logged.
--
-- voyage: The voyage of the exceedance.
-- left_out: Whether the exceedance is a row of `left_out_exceedances`.
-- exceedance_report_id: The `report_id` of the exceedance.
-- role: `report` for the exceedance's own, `before` and `after` for the same ship's, `nearby` for another's.
-- vessel: The ship, buoy or station that made this report.
-- platform: `ship`, `lightship`, `buoy`, `rig` or `station`. Only the first two pass quality control.
-- hours_apart: This report's time less the exceedance's.
-- distance_nm: Its distance from the exceedance, or from the ship's nearest fix if that has no accepted position.
-- wave_height_m: Sea and swell combined, from all that was logged; a total is used alone.
-- usable_wave_height_m: The same from the values that count; NULL where none does, and for what is not a ship.
WITH events AS MATERIALIZED (
    SELECT DISTINCT
        e.voyage, e.quantity, e.item, e.left_out, e.report_id AS event, p.vessel, epoch(r.time_utc) AS at_s,
        starts_with(e.quantity, 'wind') AS of_wind
    FROM store.exceedances e
    JOIN store.placed p USING (report_id)
    JOIN store.reports r USING (report_id)
),
moments AS MATERIALIZED (SELECT DISTINCT event, vessel, at_s, of_wind FROM events),
-- Time and latitude are cut into bands as wide as the search, so that both searches are joins on equal keys.
seen AS NOT MATERIALIZED (
    SELECT
        r.report_id, coalesce(p.vessel, r.vessel) AS vessel, p.voyage, p.on_track, r.measured, r.lat, r.lon,
        epoch(r.time_utc) AS at_s, p.report_id IS NOT NULL AS is_ship,
        coalesce(r.wind_speed_kn, r.wind_max_kn) IS NOT NULL AS has_wind,
        coalesce(r.total_height_m, r.sea_height_m, r.swell_height_m, r.swell2_height_m) IS NOT NULL AS has_waves,
        floor(epoch(r.time_utc) / rules.neighbour_s)::BIGINT AS long_band,
        floor(epoch(r.time_utc) / rules.nearby_s)::BIGINT AS short_band,
        floor(r.lat * 60 / rules.nearby_nm)::BIGINT AS lat_band
    FROM store.reports r
    LEFT JOIN store.placed p USING (report_id)
    CROSS JOIN store.evidence_rules rules
    WHERE p.superseded_by IS NULL
),
own AS MATERIALIZED (
    SELECT
        m.event, m.of_wind, s.report_id, s.on_track, s.measured, s.lat, s.lon, s.at_s - m.at_s AS apart_s,
        CASE
            WHEN s.report_id = m.event THEN 'report'
            WHEN (s.at_s, s.report_id) < (m.at_s, m.event) THEN 'before'
            ELSE 'after'
        END AS role
    FROM (
        SELECT moments.*, neighbour_s, floor(at_s / neighbour_s)::BIGINT + unnest([-1, 0, 1]) AS long_band
        FROM moments CROSS JOIN store.evidence_rules
    ) m
    JOIN seen s ON s.vessel = m.vessel AND s.long_band = m.long_band
    WHERE s.is_ship AND abs(s.at_s - m.at_s) <= m.neighbour_s
),
places AS MATERIALIZED (
    SELECT m.*, fix.lat, fix.lon
    FROM moments m
    JOIN (
        SELECT event, unnest(arg_min({lat: lat, lon: lon}, (abs(apart_s), report_id))) FROM own WHERE on_track
        GROUP BY event
    ) fix USING (event)
),
around AS (
    SELECT
        m.event, m.of_wind, s.report_id, s.vessel, s.voyage, s.lat, s.lon, s.at_s - m.at_s AS apart_s,
        CASE WHEN m.of_wind THEN s.has_wind ELSE s.has_waves END AS tells,
        store.distance_nm(m.lat, m.lon, s.lat, s.lon) AS distance_nm
    FROM (
        SELECT
            places.*, nearby_s, nearby_nm, floor(at_s / nearby_s)::BIGINT + in_time.step AS short_band,
            floor(lat * 60 / nearby_nm)::BIGINT + in_lat.step AS lat_band
        FROM places CROSS JOIN store.evidence_rules, range(-1, 2) in_time(step), range(-1, 2) in_lat(step)
    ) m
    JOIN seen s ON s.short_band = m.short_band AND s.lat_band = m.lat_band
    WHERE s.vessel <> m.vessel AND (s.has_wind OR s.has_waves) AND abs(s.at_s - m.at_s) <= m.nearby_s
        AND distance_nm <= m.nearby_nm
),
witnesses AS (
    SELECT * FROM around
    WHERE report_id NOT IN (
        SELECT report_id FROM store.flags WHERE severity = 'wrong' AND column_name IN ('position', 'time_utc')
    )
    -- Ships that share a call sign have no voyage, and only their places tell them apart.
    QUALIFY row_number() OVER (
        PARTITION BY event, of_wind, vessel, CASE WHEN voyage IS NULL THEN (round(lat), round(lon)) END
        ORDER BY tells DESC, abs(apart_s), distance_nm, report_id
    ) = 1
),
chosen AS MATERIALIZED (
    SELECT event, of_wind, report_id, role, apart_s FROM own CROSS JOIN store.evidence_rules
    QUALIFY row_number() OVER (PARTITION BY event, of_wind, role, measured ORDER BY abs(apart_s), report_id)
        <= neighbour_reports
    UNION ALL
    SELECT event, of_wind, report_id, 'nearby', apart_s FROM witnesses CROSS JOIN store.evidence_rules
    QUALIFY row_number() OVER (PARTITION BY event, of_wind ORDER BY tells DESC, distance_nm, report_id)
        <= nearby_platforms
),
codes AS (
    SELECT report_id, list_sort(list_distinct(list(code))) AS flags
    FROM (SELECT report_id, code FROM store.flags UNION ALL SELECT report_id, code FROM store.reader_flags)
    WHERE report_id IN (SELECT report_id FROM chosen)
    GROUP BY report_id
)
SELECT
    e.voyage, e.quantity, nullif(e.item, '') AS item, e.left_out, e.event AS exceedance_report_id, c.role,
    coalesce(p.vessel, r.vessel) AS vessel, r.platform, r.time_utc, c.apart_s / 3600 AS hours_apart,
    store.distance_nm(m.lat, m.lon, r.lat, r.lon) AS distance_nm,
    coalesce(
        p.wave_height_m, r.total_height_m,
        sqrt(list_sum([r.sea_height_m ** 2, r.swell_height_m ** 2, r.swell2_height_m ** 2]))
    ) AS wave_height_m,
    p.usable_wave_height_m,
    r.* EXCLUDE (arrival, report_id, file_id, source_part, source_line, vessel, vessel_key, platform, time_utc, remarks),
    coalesce(f.flags, []::VARCHAR[]) AS flags, a.path AS source_file, r.source_part, r.source_line, r.report_id,
    coalesce(p.remarks, r.remarks) AS remarks, a.kept_from
FROM events e
JOIN chosen c USING (event, of_wind)
LEFT JOIN places m USING (event, of_wind)
JOIN store.reports r ON r.report_id = c.report_id
JOIN store.sources a USING (file_id)
LEFT JOIN store.placed p ON p.report_id = c.report_id
LEFT JOIN codes f ON f.report_id = c.report_id
