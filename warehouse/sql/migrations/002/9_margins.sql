CREATE TABLE store.margin_curve (
    quantity VARCHAR, population VARCHAR, factor DOUBLE, n INTEGER, exceeded INTEGER, rate DOUBLE, ci_low DOUBLE,
    ci_high DOUBLE
);

-- Only the sums against the climate are kept by area. The others have area 0.
ALTER TABLE store.paired_sums ADD COLUMN area INTEGER;

CREATE TABLE store.calibration_by_area (
    area INTEGER, population VARCHAR, quantity VARCHAR, voyages INTEGER, n BIGINT, factor DOUBLE, ci_low DOUBLE,
    ci_high DOUBLE
);
