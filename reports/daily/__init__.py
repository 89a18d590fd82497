"""The daily report on a voyage: what its operator asks each morning, laid out for a phone."""
