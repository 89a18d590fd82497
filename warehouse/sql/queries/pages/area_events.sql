SELECT
    area,
    row_number() OVER (
        PARTITION BY area, left_out ORDER BY level = 'area', ratio DESC NULLS FIRST, report_id, quantity, item
    ) AS place,
    * EXCLUDE (area), voyage IN (FROM paged) AS paged, count(*) OVER (PARTITION BY area, left_out) AS total
FROM store.events
QUALIFY place <= 200
