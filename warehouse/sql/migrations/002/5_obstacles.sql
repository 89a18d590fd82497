-- What looks like an input and could not be archived. A row with no reason ends the one before it.
CREATE TABLE journal.obstacles (path VARCHAR, reason VARCHAR, run INTEGER);
