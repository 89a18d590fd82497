-- The reports whose mean wind does not count.
SELECT report_id FROM store.flags WHERE column_name = 'wind_speed_kn' AND severity IN ('excluded', 'wrong')
