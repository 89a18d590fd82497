-- The format in which the run wrote. Format 1 left it out.
ALTER TABLE journal.starts ADD COLUMN format INTEGER;

-- What a declared voyage is known by when its id changes. Its last row holds. Hours are since 1970.
CREATE TABLE journal.plans (voyage VARCHAR, vessel VARCHAR, departure_h DOUBLE, plan_h DOUBLE, run INTEGER);

-- An entry with renames also changes `voyage` in the rows of every earlier entry.
CREATE TABLE journal.renames (old_id VARCHAR, new_id VARCHAR, run INTEGER);

-- What the published warehouse had, and a run found gone.
CREATE TABLE journal.losses (
    run INTEGER, kind VARCHAR, voyage VARCHAR, source_file VARCHAR, lost BIGINT, message VARCHAR
);

-- What an entry of overrides.toml meant in the run that first read it. One that names a line has a row for each
-- report there, with its `position` among the file's reports of that time. An entry that has gone is `released`.
CREATE TABLE journal.pins (
    entry VARCHAR, file_id INTEGER, vessel_key VARCHAR, time_utc TIMESTAMP, position BIGINT, released BOOLEAN,
    run INTEGER
);

-- A hash of what a log said of one time, before its version `file_id` corrected that.
CREATE TABLE store.corrected (
    file_id INTEGER, vessel_key VARCHAR, time_utc TIMESTAMP, measured BOOLEAN, contents BIGINT, arrival INTEGER
);

-- One row per arrival of a log. Arrivals of the same bytes share a `version_id`, which is the `file_id` of their
-- reports, and the `main` one gives them their `path`. `names` are all the paths by which an override may mean them.
CREATE TABLE store.logs (
    file_id INTEGER, version_id INTEGER, main BOOLEAN, path VARCHAR, names VARCHAR[], replaced_run INTEGER,
    withdrawn VARCHAR
);

-- The first version of the log, and how many of the paths that the version has had were tried.
ALTER TABLE store.readings ADD COLUMN log INTEGER;
ALTER TABLE store.readings ADD COLUMN paths_tried INTEGER;

-- The `file_id` of the version in which the report first came as it is.
ALTER TABLE store.reports ADD COLUMN arrival INTEGER;
