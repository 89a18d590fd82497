-- The 24 hours up to the last report of a declared voyage, against its threshold and against a limit under [limits].
-- The verdict is `exceeded`, `possible`, `within` or `unknown`. Only the rows of whole voyages are to be read.
ALTER TABLE store.comparisons ADD COLUMN day_value DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN day_ratio DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN day_verdict VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN day_judged_on VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN limit_day_value DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN limit_day_ratio DOUBLE;
ALTER TABLE store.comparisons ADD COLUMN limit_day_verdict VARCHAR;
ALTER TABLE store.comparisons ADD COLUMN limit_day_judged_on VARCHAR;

-- The voyage's [limits] as JSON, from which its charts draw the limit in force.
ALTER TABLE store.voyages ADD COLUMN limits VARCHAR;
