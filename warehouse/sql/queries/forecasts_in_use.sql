SELECT * FROM forecast_status SEMI JOIN store.forecast_status USING (voyage) ORDER BY voyage
