"""A vessel, her loading condition and her cargo, as users describe them."""
