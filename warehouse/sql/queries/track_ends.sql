SELECT voyage, vessel, ended, in_doubt, last_report_utc, reports, hours, distance_nm, remaining_h
FROM store.tracks
ORDER BY voyage
