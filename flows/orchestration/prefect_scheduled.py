"""The deployment's entry point."""

from prefect.runtime import flow_run

from .prefect_flow import spread_over
from .prefect_hooks import on_crashed, on_running

# Prefect enters the task runner before it calls the flow, so that has to be chosen as this module is loaded.
scheduled = spread_over(flow_run.parameters.get("dask")).with_options(on_running=[on_running], on_crashed=[on_crashed])
