"""From a history to the demand ahead. docs/adaptive-demand.md describes the method."""

__all__: list[str] = []
