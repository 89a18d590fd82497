"""What every subject shares: errors, units, records, quantities and the result of a check."""
