-- The logged mean winds that count.
SELECT report_id, wind_speed_kn
FROM store.reports
ANTI JOIN store.unusable_wind USING (report_id)
WHERE wind_speed_kn IS NOT NULL
