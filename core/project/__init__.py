"""What the user has given, as parsed values, and the file that it is saved in."""

__all__: list[str] = []
