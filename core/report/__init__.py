"""Results as sentences, tables and Excel workbooks."""

__all__: list[str] = []
