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
    SELECT DISTINCT voyage, quantity, item, left_out, report_id AS event, starts_with(quantity, 'wind') AS of_wind
    FROM store.exceedances
),
moments AS MATERIALIZED (
    SELECT report_id AS event, p.vessel, epoch(r.time_utc) AS at_s
    FROM store.placed p
    JOIN store.reports r USING (report_id)
    WHERE report_id IN (SELECT event FROM events)
),
-- Time and latitude are cut into bands, so that both searches are joins on equal keys.
own_within_days AS MATERIALIZED (
    SELECT
        m.event, s.report_id, s.on_track, s.measured, s.at_s - m.at_s AS apart_s,
        CASE WHEN s.at_s = m.at_s THEN sign(s.report_id - m.event) ELSE sign(s.at_s - m.at_s) END AS side
    FROM (
        SELECT moments.*, neighbour_s, unnest(generate_series(
            floor((at_s - neighbour_s) / 86400)::BIGINT, floor((at_s + neighbour_s) / 86400)::BIGINT
        )) AS day
        FROM moments CROSS JOIN store.evidence_rules
    ) m
    JOIN (
        SELECT report_id, p.vessel, p.on_track, r.measured, epoch(r.time_utc) AS at_s
        FROM store.placed p JOIN store.reports r USING (report_id)
        WHERE p.superseded_by IS NULL
    ) s ON s.vessel = m.vessel AND floor(s.at_s / 86400)::BIGINT = m.day
    WHERE abs(s.at_s - m.at_s) <= m.neighbour_s
),
-- Only those that may be among the nearest are sorted.
own AS MATERIALIZED (
    SELECT *
    FROM own_within_days
    JOIN (
        SELECT
            event, side, measured,
            greatest(list_max(min(abs(apart_s), 3)), min(abs(apart_s)) FILTER (on_track)) AS reach_s
        FROM own_within_days
        GROUP BY ALL
    ) USING (event, side, measured)
    WHERE abs(apart_s) <= reach_s
),
fixes AS (SELECT event, arg_min(report_id, (abs(apart_s), report_id)) AS report_id FROM own WHERE on_track GROUP BY event),
places AS MATERIALIZED (
    SELECT *, dense_rank() OVER (ORDER BY at_s, lat, lon, of_wind) AS place
    FROM (
        SELECT DISTINCT m.*, e.of_wind, r.lat, r.lon
        FROM moments m JOIN events e USING (event) JOIN fixes USING (event) JOIN store.reports r USING (report_id)
    )
),
-- Exceedances at one time and place share their search.
around AS MATERIALIZED (
    SELECT
        m.place, r.report_id, r.vessel, r.lat, r.lon, epoch(r.time_utc) - m.at_s AS apart_s,
        coalesce(r.wind_speed_kn, r.wind_max_kn) IS NOT NULL AS has_wind,
        coalesce(r.total_height_m, r.sea_height_m, r.swell_height_m, r.swell2_height_m) IS NOT NULL AS has_waves,
        CASE WHEN m.of_wind THEN has_wind ELSE has_waves END AS tells,
        store.distance_nm(m.lat, m.lon, r.lat, r.lon) AS distance_nm, m.nearby_nm
    FROM (
        SELECT
            searched.*, nearby_s, nearby_nm, floor(at_s / nearby_s)::BIGINT + in_time.step AS time_band,
            floor(lat * 60 / nearby_nm)::BIGINT + in_lat.step AS lat_band
        FROM (SELECT DISTINCT place, at_s, lat, lon, of_wind FROM places) searched
        CROSS JOIN store.evidence_rules, range(-1, 2) in_time(step), range(-1, 2) in_lat(step)
    ) m
    JOIN (
        SELECT
            reports.*, floor(epoch(time_utc) / nearby_s)::BIGINT AS time_band,
            floor(lat * 60 / nearby_nm)::BIGINT AS lat_band
        FROM store.reports CROSS JOIN store.evidence_rules
    ) r USING (time_band, lat_band)
    WHERE abs(epoch(r.time_utc) - m.at_s) <= m.nearby_s
),
witnesses AS (
    SELECT
        a.place, a.report_id, a.apart_s, coalesce(p.vessel, a.vessel) AS witness, a.tells, a.distance_nm
    FROM around a
    LEFT JOIN (FROM store.placed WHERE report_id IN (SELECT report_id FROM around)) p USING (report_id)
    WHERE p.superseded_by IS NULL AND (has_wind OR has_waves) AND distance_nm <= nearby_nm AND report_id NOT IN (
        SELECT report_id FROM store.flags WHERE severity = 'wrong' AND column_name IN ('position', 'time_utc')
    )
    -- Ships that share a call sign have no voyage, and only their places tell them apart.
    QUALIFY row_number() OVER (
        PARTITION BY place, witness, CASE WHEN p.voyage IS NULL THEN (round(lat), round(lon)) END
        ORDER BY tells DESC, abs(apart_s), distance_nm, report_id
    ) = 1
),
ranked AS (
    SELECT
        place,
        list({report_id: report_id, apart_s: apart_s, witness: witness} ORDER BY tells DESC, distance_nm, report_id)
            AS nearest
    FROM witnesses
    GROUP BY place
),
chosen AS MATERIALIZED (
    SELECT event, unnest([false, true]) AS of_wind, report_id, ['before', 'report', 'after'][side + 2] AS role, apart_s
    FROM (
        FROM own QUALIFY row_number() OVER (PARTITION BY event, side, measured ORDER BY abs(apart_s), report_id) <= 3
    )
    UNION ALL
    SELECT event, of_wind, other.report_id, 'nearby', other.apart_s
    FROM (
        SELECT event, of_wind, unnest(list_filter(nearest, lambda one: one.witness <> vessel)[:10]) AS other
        FROM places JOIN ranked USING (place)
    )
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
