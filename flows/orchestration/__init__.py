"""The nightly flow in Prefect: its tasks, serving it on a schedule, and Dask."""
