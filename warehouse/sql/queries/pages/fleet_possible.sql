-- The worst possible exceedance of each voyage, quantity and kind of doubt.
WITH worst AS (
    FROM possible_exceedances
    WHERE level <> 'area'
    QUALIFY row_number() OVER (PARTITION BY voyage, quantity, doubt ORDER BY ratio DESC NULLS FIRST, report_id, item) = 1
)
SELECT
    row_number() OVER (
        ORDER BY voyage IN (SELECT voyage FROM store.voyages WHERE declared) DESC, ratio DESC NULLS FIRST, report_id,
            quantity
    ) AS place,
    *, voyage IN (FROM paged) AS paged, count(*) OVER () AS total, count(DISTINCT voyage) OVER () AS voyages
FROM worst
QUALIFY place <= 200
