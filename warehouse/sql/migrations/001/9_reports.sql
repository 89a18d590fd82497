-- A PDF that was issued. The archive keeps it under its hash. `voyage` is NULL for the fleet's.
CREATE TABLE journal.issues (
    issue INTEGER, voyage VARCHAR, issued_utc TIMESTAMP, file VARCHAR, sha256 VARCHAR, input_files VARCHAR[],
    input_sha256 VARCHAR[], version VARCHAR, run INTEGER
);
