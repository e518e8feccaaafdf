"""Share one warehouse among the items of a catalogue."""

__all__: list[str] = []
