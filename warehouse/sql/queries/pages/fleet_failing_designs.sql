-- The first few voyages that exceed a limit at their design condition, those that have not ended first.
SELECT
    row_number() OVER (ORDER BY v.status = 'complete', voyage) AS place, voyage,
    list(DISTINCT q.label ORDER BY q.label) AS labels, count(*) OVER () AS total
FROM store.design_verdicts d
JOIN store.voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
WHERE d.design_verdict = 'exceeded'
GROUP BY voyage, v.status
QUALIFY place <= 4
