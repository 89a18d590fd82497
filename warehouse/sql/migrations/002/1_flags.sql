ALTER TABLE store.reader_flags ADD COLUMN could_be DOUBLE;

ALTER TABLE store.flags ADD COLUMN could_be DOUBLE;
