"""Phrases that notes and messages share."""

from collections.abc import Iterable


def listing(names: Iterable[object], most: int = 5) -> str:
    """'a, b, c and 4 more'."""
    texts = [str(name) for name in names]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more
