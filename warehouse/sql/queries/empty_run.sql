BEGIN;
INSERT INTO journal.starts (run, kind, started_utc, version, format)
VALUES ({run}, {kind}, {started_utc}, {version}, {format});
INSERT INTO journal.ends (run, ended_utc, outcome) VALUES ({run}, {ended_utc}, {outcome});
UPDATE store.state SET journal_offset = {offset};
COMMIT
