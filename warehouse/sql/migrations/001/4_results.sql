-- Each report of a ship, current or not. The columns after `superseded_by` are filled for current ones.
CREATE TABLE store.placed (
    report_id BIGINT, vessel VARCHAR, superseded_by BIGINT, voyage VARCHAR, area INTEGER, on_track BOOLEAN,
    in_port BOOLEAN, wave_height_m DOUBLE, usable_wave_height_m DOUBLE
);

CREATE TABLE store.flags (
    report_id BIGINT, vessel VARCHAR, column_name VARCHAR, code VARCHAR, severity VARCHAR, detail VARCHAR
);

CREATE TABLE store.tracked_vessels (vessel VARCHAR, last_report_utc TIMESTAMP, reports BIGINT);

CREATE TABLE store.tracks (
    voyage VARCHAR, vessel VARCHAR, ended BOOLEAN, in_doubt BOOLEAN, started_utc TIMESTAMP, ended_utc TIMESTAMP,
    first_report_utc TIMESTAMP, last_report_utc TIMESTAMP, reports BIGINT, hours DOUBLE, distance_nm DOUBLE,
    remaining_h DOUBLE, route_lat DOUBLE[], route_lon DOUBLE[], route_hours DOUBLE[], route_assumed BOOLEAN[],
    fingerprint VARCHAR
);

CREATE TABLE store.visits (
    voyage VARCHAR, vessel VARCHAR, area INTEGER, start_h DOUBLE, end_h DOUBLE, assumed BOOLEAN, outside BOOLEAN
);

CREATE TABLE store.voyages (
    voyage VARCHAR, vessel VARCHAR, declared BOOLEAN, population VARCHAR, status VARCHAR, title VARCHAR,
    cargo_type VARCHAR, source_file VARCHAR, departure_utc TIMESTAMP, silent_h DOUBLE, unlogged_h DOUBLE,
    left_out_because VARCHAR, nominal_rate DOUBLE, has_check_sections BOOLEAN
);

CREATE TABLE store.sailed_areas AS SELECT * EXCLUDE (revision) FROM journal.revision_areas;

CREATE TABLE store.sailed_values AS SELECT * EXCLUDE (revision) FROM journal.revision_values;

CREATE TABLE store.responses (
    report_id BIGINT, voyage VARCHAR, quantity VARCHAR, item VARCHAR, observed DOUBLE, calculated DOUBLE,
    calculated_as_logged DOUBLE
);

CREATE TABLE store.comparisons (
    voyage VARCHAR, area INTEGER, quantity VARCHAR, item VARCHAR, engineering DOUBLE, sailed DOUBLE,
    calculated DOUBLE, calculated_as_logged DOUBLE, observed DOUBLE, limit_value DOUBLE, threshold DOUBLE,
    ratio DOUBLE, coverage DOUBLE, verdict VARCHAR, usable_values BIGINT, measured_values BIGINT, report_id BIGINT,
    expected_chance DOUBLE, well_covered BOOLEAN, exceeded_without_doubtful BOOLEAN,
    well_covered_without_doubtful BOOLEAN, unknown_because VARCHAR
);

-- `left_out` marks a value that would have exceeded if it had counted.
CREATE TABLE store.exceedances (
    voyage VARCHAR, area INTEGER, quantity VARCHAR, item VARCHAR, report_id BIGINT, left_out BOOLEAN, level VARCHAR,
    value DOUBLE, threshold DOUBLE, ratio DOUBLE, area_threshold DOUBLE, voyage_threshold DOUBLE,
    started_utc TIMESTAMP, ended_utc TIMESTAMP, reports BIGINT, doubtful BOOLEAN
);

-- The view store.case_kinds, kept so that a night counts again only for the vessels that have news.
CREATE TABLE store.vessel_cases (
    vessel VARCHAR, quantity VARCHAR, population VARCHAR, level VARCHAR, "grouping" VARCHAR, group_name VARCHAR,
    exceeded INTEGER, n INTEGER, voyages BIGINT, expected DOUBLE, expectations BIGINT, nominal DOUBLE, n_sure BIGINT,
    exceeded_sure BIGINT
);

CREATE TABLE store.statistics (
    quantity VARCHAR, population VARCHAR, level VARCHAR, "grouping" VARCHAR, group_name VARCHAR, n INTEGER,
    exceeded INTEGER, rate DOUBLE, ci_low DOUBLE, ci_high DOUBLE, expected_rate DOUBLE, nominal_rate DOUBLE,
    verdict VARCHAR, voyages_to_settle INTEGER, voyages INTEGER,
    n_without_doubtful INTEGER, exceeded_without_doubtful INTEGER, rate_without_doubtful DOUBLE
);
