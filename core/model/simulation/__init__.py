"""The simulator. It shares no formula with the models, so it can check them."""

__all__: list[str] = []
