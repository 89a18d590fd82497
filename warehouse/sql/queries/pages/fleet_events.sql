SELECT
    left_out,
    row_number() OVER (
        PARTITION BY left_out, level = 'area'
        ORDER BY voyage IN (SELECT voyage FROM store.voyages WHERE declared) DESC, ratio DESC NULLS FIRST, report_id,
            quantity, item
    ) AS place,
    * EXCLUDE (left_out), voyage IN (FROM paged) AS paged, count(*) OVER (PARTITION BY left_out, level = 'area') AS total
FROM store.events
QUALIFY place <= 200
