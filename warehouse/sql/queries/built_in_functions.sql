SELECT DISTINCT lower(function_name) FROM duckdb_functions() WHERE internal
