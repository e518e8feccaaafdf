"""The commands. They import no Qt."""

__all__: list[str] = []
