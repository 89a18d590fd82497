"""Floating a ship on to a carrier (the MIT heavy-lift study)."""
