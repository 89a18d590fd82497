-- The limits that a voyage which has not ended exceeds at her design condition.
SELECT d.voyage, v.vessel, d.quantity, d.item, q.label, q.unit, d.design_value AS value, d.design_limit AS threshold
FROM store.design_verdicts d
JOIN store.voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
WHERE d.design_verdict = 'exceeded' AND v.status <> 'complete'
ORDER BY d.voyage, q.position, d.item
