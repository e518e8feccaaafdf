"""Spreadsheets and text in, tidy tables and notes out."""

__all__: list[str] = []
