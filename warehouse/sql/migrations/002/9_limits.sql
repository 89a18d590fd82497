-- The verdict by a limit that the voyage states under [limits], and what it is about. All are NULL without one.
ALTER TABLE store.comparisons ADD COLUMN limit_ratio DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN limit_verdict VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN limit_unknown_because VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN limit_in_force DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN limit_judged_value DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN limit_judged_on VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN limit_report_id BIGINT;
ALTER TABLE store.comparisons ADD COLUMN limit_exceeded_with_doubts BOOLEAN;
