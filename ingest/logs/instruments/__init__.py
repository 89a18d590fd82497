"""Instruments' time series, streamed and reduced to one observation per interval."""
