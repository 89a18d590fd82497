-- One row: how many reports of the ship herself and of others are evidence for an exceedance, and from how far.
SELECT
    3 AS neighbour_reports,
    72 * 3600 AS neighbour_s,
    max(number) FILTER (name = 'quality.nearby_nm') AS nearby_nm,
    max(number) FILTER (name = 'quality.nearby_h') * 3600 AS nearby_s,
    10 AS nearby_platforms
FROM (SELECT name, try_cast(value AS DOUBLE) AS number FROM store.settings)
