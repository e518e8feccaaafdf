"""A policy for every item, with service targets and shared space."""

__all__: list[str] = []
