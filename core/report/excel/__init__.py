"""Tables and charts written to workbooks."""

__all__: list[str] = []
