"""Past voyages and their approved design values, from one table."""
