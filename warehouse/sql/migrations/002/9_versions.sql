-- How to cite a version whose file has since been overwritten.
ALTER TABLE store.logs ADD COLUMN kept_from VARCHAR;
