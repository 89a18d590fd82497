ALTER TABLE store.paired_sums ADD COLUMN hs_from_m DOUBLE;

ALTER TABLE store.paired_sums ADD COLUMN hs_to_m DOUBLE;

ALTER TABLE store.paired_sums ADD COLUMN visual DOUBLE;

CREATE TABLE store.instrument_readings (voyage VARCHAR, n BIGINT, visual_m DOUBLE, reference_m DOUBLE);

ALTER TABLE store.roll_periods ADD COLUMN resonant BIGINT;

ALTER TABLE store.roll_periods ADD COLUMN resonant_s DOUBLE;

CREATE TABLE store.calibration_by_height (
    population VARCHAR, quantity VARCHAR, basis VARCHAR, vessel VARCHAR, hs_from_m DOUBLE, hs_to_m DOUBLE,
    voyages INTEGER, n BIGINT, factor DOUBLE, ci_low DOUBLE, ci_high DOUBLE, error_without DOUBLE, error_with DOUBLE,
    relative DOUBLE, relative_low DOUBLE, relative_high DOUBLE, crew_factor DOUBLE, p_value DOUBLE, finding BOOLEAN
);
