ALTER TABLE store.comparisons ADD COLUMN judged_value DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN judged_on VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN exceeded_with_doubts BOOLEAN;

-- What a report's acceleration or load is known to have reached.
ALTER TABLE store.responses ADD COLUMN proven DOUBLE;

ALTER TABLE store.exceedances ADD COLUMN judged_on VARCHAR;

CREATE TABLE store.possible_exceedances (
    voyage VARCHAR, area INTEGER, quantity VARCHAR, item VARCHAR, report_id BIGINT, level VARCHAR, value DOUBLE,
    threshold DOUBLE, ratio DOUBLE, area_threshold DOUBLE, voyage_threshold DOUBLE, started_utc TIMESTAMP,
    ended_utc TIMESTAMP, reports BIGINT, doubt VARCHAR, because VARCHAR
);

ALTER TABLE store.vessel_cases ADD COLUMN exceeded_possibly BIGINT;

ALTER TABLE store.statistics ADD COLUMN exceeded_with_doubts INTEGER;
ALTER TABLE store.statistics ADD COLUMN rate_with_doubts DOUBLE;
