CREATE TABLE store.forecast_outlook (
    voyage VARCHAR, issued_utc TIMESTAMP, time_utc TIMESTAMP, lat DOUBLE, lon DOUBLE, quantity VARCHAR, item VARCHAR,
    value DOUBLE, threshold DOUBLE, ratio DOUBLE, beyond BOOLEAN, design_value DOUBLE, design_ratio DOUBLE,
    beyond_design BOOLEAN, limit_value DOUBLE, limit_ratio DOUBLE, beyond_limit BOOLEAN, judged_on VARCHAR
);

-- `last_used_utc` is the issue of the last forecast that covered the voyage, even if none does now.
CREATE TABLE store.forecast_status (
    voyage VARCHAR, state VARCHAR, note VARCHAR, issued_utc TIMESTAMP, last_used_utc TIMESTAMP, fix_utc TIMESTAMP,
    from_utc TIMESTAMP, until_utc TIMESTAMP, arrival_utc TIMESTAMP, covered_h INTEGER, source_files VARCHAR[]
);
