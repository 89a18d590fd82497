-- The catalogue as Hindsea made it. Whatever else a published copy holds is an analyst's.
CREATE TABLE store.own_objects (kind VARCHAR, schema_name VARCHAR, name VARCHAR, part VARCHAR, definition VARCHAR);
