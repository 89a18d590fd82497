-- The voyages whose page has the charts of their checks. The fingerprint stands for all that those are drawn from.
SELECT v.voyage, v.source_file, f.fingerprint
FROM store.voyages v
JOIN store.fingerprints f ON f.step = 'engineering' AND f.key = v.voyage
WHERE v.has_check_sections
    AND v.voyage NOT IN (SELECT voyage FROM store.warnings WHERE step IN ('held', 'prediction failed') AND voyage IS NOT NULL)
