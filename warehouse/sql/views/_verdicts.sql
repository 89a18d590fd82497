-- The verdicts whose changes are journalled. That of a voyage by a stated limit, beside another, has the area -2.
SELECT voyage, area, quantity, item, verdict, ratio FROM store.comparisons
UNION ALL
SELECT voyage, -2, quantity, item, verdict, ratio FROM store.stated_limits WHERE NOT alone
