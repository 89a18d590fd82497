-- All that one database holds. `part` is an index's table, or the column that a comment is on.
WITH relations AS (
    SELECT 'table' AS kind, database_name, schema_name, table_name AS name, sql, comment FROM duckdb_tables()
    UNION ALL
    SELECT 'view', database_name, schema_name, view_name, sql, comment FROM duckdb_views() WHERE NOT internal
), objects (kind, database_name, schema_name, name, part, definition) AS (
    SELECT kind, database_name, schema_name, name, '', sql FROM relations
    UNION ALL
    SELECT 'comment', database_name, schema_name, name, '', comment FROM relations WHERE comment IS NOT NULL
    UNION ALL
    SELECT 'comment', database_name, schema_name, table_name, column_name, comment
    FROM duckdb_columns() WHERE comment IS NOT NULL
    UNION ALL
    SELECT 'schema', database_name, schema_name, schema_name, '', '' FROM duckdb_schemas() WHERE schema_name <> 'main'
    UNION ALL
    SELECT 'index', database_name, schema_name, index_name, table_name, concat(sql, ' -- ', to_json(comment))
    FROM duckdb_indexes()
    UNION ALL
    SELECT 'sequence', database_name, schema_name, sequence_name, '', concat(sql, comment) FROM duckdb_sequences()
    UNION ALL
    SELECT 'type', database_name, schema_name, type_name, '', concat(logical_type, labels::VARCHAR, comment)
    FROM duckdb_types() WHERE NOT internal
    UNION ALL
    SELECT
        CASE function_type WHEN 'macro' THEN 'macro' ELSE 'macro table' END, database_name, schema_name, function_name,
        '', concat(parameters::VARCHAR, macro_definition, comment)
    FROM duckdb_functions() WHERE NOT internal
)
SELECT kind, schema_name, name, part, definition FROM objects WHERE database_name = $database ORDER BY ALL
