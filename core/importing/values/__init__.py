"""Whole columns as numbers, dates and item codes, read in the one way that fits."""

__all__: list[str] = []
