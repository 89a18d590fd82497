-- The voyages on which something was exceeded that no rate of a prediction shows: a limit, or outside the rates.
SELECT
    c.against, NOT v.declared AS detected, c.voyage, list(DISTINCT q.label ORDER BY q.label) AS labels,
    count(*) OVER (PARTITION BY c.against) AS total
FROM (
    SELECT voyage, quantity, against FROM voyage_comparisons JOIN store.quantities USING (quantity)
    WHERE verdict = 'exceeded' AND (against = 'limit' OR NOT in_rates)
    UNION ALL
    SELECT voyage, quantity, 'limit' FROM store.stated_limits WHERE verdict = 'exceeded'
) c
JOIN store.voyages v USING (voyage)
JOIN store.quantities q USING (quantity)
GROUP BY c.against, v.declared, c.voyage
QUALIFY row_number() OVER (PARTITION BY c.against ORDER BY v.declared DESC, c.voyage) <= 3
