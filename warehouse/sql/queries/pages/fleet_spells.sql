SELECT
    row_number() OVER (
        ORDER BY voyage IN (SELECT voyage FROM store.voyages WHERE declared) DESC, proven DESC, ratio DESC NULLS FIRST,
            voyage, started_utc
    ) AS place,
    *, voyage IN (FROM paged) AS paged, count(*) OVER () AS total, count(*) FILTER (proven) OVER () AS total_proven
FROM events
WHERE level <> 'area'
QUALIFY place <= 200
