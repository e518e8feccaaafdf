"""Distributions, the four models, the search and the simulator. Needs numpy only."""

__all__: list[str] = []
