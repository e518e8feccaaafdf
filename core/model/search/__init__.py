"""Finding the cheapest S and T."""

__all__: list[str] = []
