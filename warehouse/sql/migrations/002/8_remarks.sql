-- The master's remarks as a row has them, and those of all the ship's reports of that time.
ALTER TABLE store.reports ADD COLUMN remarks VARCHAR;
ALTER TABLE store.placed ADD COLUMN remarks VARCHAR;
