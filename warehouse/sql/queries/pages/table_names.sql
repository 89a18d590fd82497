-- What the pages depend on. The runs do not show on them, and the largest tables follow from store.fingerprints.
SELECT schema_name || '.' || table_name AS name
FROM duckdb_tables()
WHERE schema_name IN ('store', 'journal') AND table_name NOT IN (
    'starts', 'ends', 'state', 'stamps', 'reports', 'placed', 'flags', 'reader_flags', 'responses', 'tracks',
    'untold', 'told_events', 'alerts', 'deliveries'
)
