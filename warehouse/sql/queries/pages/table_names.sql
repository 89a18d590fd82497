-- What the pages depend on. The runs do not show on them, and the largest tables follow from store.fingerprints.
SELECT schema_name || '.' || name AS name
FROM store.own_objects
WHERE kind = 'table' AND name NOT IN (
    'starts', 'ends', 'state', 'stamps', 'reports', 'placed', 'flags', 'reader_flags', 'responses', 'tracks',
    'untold', 'told_events', 'alerts', 'deliveries', 'own_objects', 'vessel_cases', 'paired_sums'
)
ORDER BY ALL
