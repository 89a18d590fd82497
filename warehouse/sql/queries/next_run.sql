SELECT (SELECT count(*) + 1 FROM journal.starts) AS run, journal_offset FROM store.state
