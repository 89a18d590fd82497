"""Deck logs and noon reports: tables whose layout the crew or the company chose."""
