"""From a history and settings to plans, comparisons and replays."""

__all__: list[str] = []
