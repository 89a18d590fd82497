-- The counts behind each rate.
WITH by_kind AS (
    SELECT
        quantity, population, level, "grouping", group_name, exceeded, n, sum(voyages) AS voyages,
        sum(expected) AS expected, sum(expectations) AS expectations, sum(nominal) AS nominal, sum(n_sure) AS n_sure,
        sum(exceeded_sure) AS exceeded_sure, sum(exceeded_possibly) AS exceeded_possibly
    FROM store.vessel_cases
    GROUP BY ALL
)
SELECT
    quantity, population, level, "grouping", group_name,
    sum(k.n * k.voyages)::INTEGER AS n,
    sum(k.exceeded * k.voyages)::INTEGER AS exceeded,
    coalesce(sum(k.voyages) FILTER (k.n > 0), 0)::INTEGER AS voyages,
    sum(expected) / nullif(sum(expectations), 0) AS expected_rate,
    round(sum(nominal) / nullif(sum(k.n * k.voyages), 0), 9) AS nominal_rate,
    sum(n_sure)::INTEGER AS n_without_doubtful,
    sum(exceeded_sure)::INTEGER AS exceeded_without_doubtful,
    sum(exceeded_possibly)::INTEGER AS exceeded_with_doubts,
    array_to_string(list_sort(list(concat_ws(' ', k.exceeded, k.n, k.voyages)) FILTER (k.n > 0)), ' ') AS kinds
FROM by_kind k
GROUP BY ALL
ORDER BY quantity, population, level, "grouping", group_name
