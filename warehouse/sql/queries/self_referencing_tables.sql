SELECT DISTINCT schema_name, table_name
FROM duckdb_constraints()
WHERE database_name = $database AND lower(referenced_table) = lower(table_name)
