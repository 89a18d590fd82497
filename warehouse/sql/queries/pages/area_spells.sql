SELECT
    area,
    row_number() OVER (
        PARTITION BY area ORDER BY level = 'area', proven DESC, ratio DESC NULLS FIRST, voyage, started_utc
    ) AS place,
    * EXCLUDE (area), voyage IN (FROM paged) AS paged, count(*) OVER (PARTITION BY area) AS total,
    count(*) FILTER (proven) OVER (PARTITION BY area) AS total_proven
FROM (SELECT unnest(areas) AS area, * FROM events)
QUALIFY place <= 200
