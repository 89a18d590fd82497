"""Forecasts of waves and wind, as GRIB2 or NetCDF, and their values along a route."""
