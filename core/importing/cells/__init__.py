"""From bytes to a table of cells under headers."""

__all__: list[str] = []
