"""Solves one table in one call."""
