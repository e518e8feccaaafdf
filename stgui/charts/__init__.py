"""Charts on screen."""

__all__: list[str] = []
