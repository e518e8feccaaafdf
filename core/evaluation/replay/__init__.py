"""Play the user's own history through policies that were planned from its past alone."""

__all__: list[str] = []
