-- Each voyage that has been declared, as it last was, the latest last. The first release journalled no plans.
WITH plans AS (
    SELECT voyage, vessel, departure_h, plan_h, rowid AS position FROM journal.plans
    UNION ALL
    SELECT voyage, vessel, epoch(departure_utc) / 3600, 0, -1 FROM store.voyages WHERE declared
)
SELECT voyage, vessel, departure_h, plan_h
FROM plans
QUALIFY row_number() OVER (PARTITION BY voyage ORDER BY position DESC) = 1
ORDER BY position
