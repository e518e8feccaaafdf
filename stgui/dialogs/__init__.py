"""Windows that open over the main one."""

__all__: list[str] = []
