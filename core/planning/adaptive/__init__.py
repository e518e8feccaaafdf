"""The adaptive demand model: next month's demand, learned from the catalogue's own past."""

__all__: list[str] = []
