"""From a table of demand to a history."""

__all__: list[str] = []
