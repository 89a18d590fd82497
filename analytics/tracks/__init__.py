"""Which ship and voyage each report belongs to, and the route that each voyage sailed."""
