-- What each of a sensor's records adds to a summed quantity. The key names the version of the log and the voyage.
-- No column is named `voyage`: a renamed voyage is counted anew, and the rows under an id must stay with their key.
CREATE TABLE store.counts (
    count_key VARCHAR, counted_for VARCHAR, report_id BIGINT, quantity VARCHAR, item VARCHAR, axes VARCHAR,
    placed BOOLEAN, duration_s DOUBLE, amount DOUBLE, "least" DOUBLE, most DOUBLE, if_in_g DOUBLE
);

CREATE TABLE store.running_sums (
    voyage VARCHAR, quantity VARCHAR, item VARCHAR, area INTEGER, started_utc TIMESTAMP, ended_utc TIMESTAMP,
    judged_on VARCHAR, amount DOUBLE, expected DOUBLE, report_id BIGINT
);
