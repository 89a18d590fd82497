-- The journal only grows, so its length tells whether any hindcast's values have changed.
SELECT count(*)::VARCHAR AS inputs FROM journal.hindcast_samples
