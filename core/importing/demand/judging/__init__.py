"""Judge a reading by what it gives. Start at judge.py."""

__all__: list[str] = []
