-- One row: from how far the reports of the ship herself and of others are evidence for an exceedance.
SELECT
    72 * 3600 AS neighbour_s,
    max(number) FILTER (name = 'quality.nearby_nm') AS nearby_nm,
    max(number) FILTER (name = 'quality.nearby_h') * 3600 AS nearby_s
FROM (SELECT name, try_cast(value AS DOUBLE) AS number FROM store.settings)
