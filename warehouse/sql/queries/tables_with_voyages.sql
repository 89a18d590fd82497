SELECT schema_name || '.' || table_name AS name
FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid)
WHERE column_name = 'voyage' AND schema_name IN ('journal', 'store')
