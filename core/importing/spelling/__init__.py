"""What a single cell or header looks like, taken alone."""

__all__: list[str] = []
