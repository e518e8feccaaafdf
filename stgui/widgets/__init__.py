"""Widgets that the tabs share."""

__all__: list[str] = []
