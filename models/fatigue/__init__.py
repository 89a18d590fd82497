"""Fatigue of welded details under the accelerations of a transport."""
