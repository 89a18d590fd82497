SELECT q.label, s.population, s.n, s.exceeded, s.rate, s.ci_low, s.ci_high, s.expected_rate,
    s.exceeded_with_doubts
FROM exceedance_stats s
JOIN quantities q USING (quantity)
WHERE s."grouping" = 'all' AND s.level = 'voyage' AND (s.exceeded_with_doubts > 0 OR (s.n > 0 AND q.judged = 'observed'))
ORDER BY s.population = 'declared' DESC, s.population, q.position
