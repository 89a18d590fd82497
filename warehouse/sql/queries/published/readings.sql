-- What shows whether the reports of a version of a log are as they were. These queries also serve format 1.
SELECT file_id, r.fingerprint, coalesce(sum(v.reports), 0)::BIGINT AS reports
FROM store.readings r
LEFT JOIN store.file_vessels v USING (file_id)
GROUP BY ALL
