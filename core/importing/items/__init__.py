"""From an item sheet or a stock export to facts about items."""

__all__: list[str] = []
