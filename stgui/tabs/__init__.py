"""One module for each tab of the window."""

__all__: list[str] = []
