"""Values that stand above their lines become columns, so that the rest reads plain tables."""

__all__: list[str] = []
