"""Writes the files of the Python package that mirror the JSON, the flags and the binding."""
