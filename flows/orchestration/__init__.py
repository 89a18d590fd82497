"""Prefect, serving on a schedule, retries and Dask."""
