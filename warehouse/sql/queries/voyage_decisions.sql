-- The analyst's decisions that change a voyage's reports.
SELECT p.voyage, d.action, d.reason, count(*) AS reports
FROM store.flags f
JOIN store.decisions d USING (code, detail)
JOIN store.placed p USING (report_id)
WHERE p.voyage IS NOT NULL
GROUP BY ALL
ORDER BY ALL
