"""Great circles, coasts, planned routes and their times."""
