"""Prefect's settings and server, which the flow and the alerts both need."""
