"""From cells to numbers, dates and item codes."""

__all__: list[str] = []
