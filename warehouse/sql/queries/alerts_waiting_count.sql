SELECT count(channel) AS alerts_waiting FROM alerts WHERE sent_utc IS NULL
