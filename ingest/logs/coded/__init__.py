"""Logs of weather reports whose layout a standard or a program fixes."""
