-- The latest changes of a voyage's verdict.
SELECT
    row_number() OVER (ORDER BY run DESC, voyage, quantity, item) AS place,
    *, voyage IN (FROM paged) AS paged, count(*) OVER () AS total
FROM verdict_changes
WHERE level <> 'area' AND 'exceeded' IN (old_verdict, new_verdict)
QUALIFY place <= 200
