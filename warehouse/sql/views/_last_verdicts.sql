-- What each verdict last was. The journal's word goes first: after a crash or a rebuild it is ahead of the table.
SELECT voyage, area, quantity, item, CASE WHEN j.run IS NULL THEN c.verdict ELSE j.new_verdict END AS old_verdict
FROM store.verdicts c
FULL JOIN (
    SELECT * FROM journal.verdict_changes
    QUALIFY row_number() OVER (PARTITION BY voyage, area, quantity, item ORDER BY rowid DESC) = 1
) j USING (voyage, area, quantity, item)
