ALTER TABLE store.roll_periods ADD COLUMN condition INTEGER;

ALTER TABLE store.voyages ADD COLUMN loading_conditions VARCHAR;
