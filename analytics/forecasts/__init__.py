"""What lies ahead of a voyage by a forecast: the rest of her route, and every quantity along it."""
