SELECT max(run) AS run FROM journal.starts
