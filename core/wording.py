"""Phrases that notes and messages share."""

from collections.abc import Iterable


def listing(names: Iterable[object], most: int = 5) -> str:
    """'a, b, c and 4 more'."""
    texts = [str(name) for name in names]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def count_of(number: float, noun: str) -> str:
    """'1 day', '4 days', '1,200 items'."""
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"


def exact(amount: float) -> str:
    """With thousands separators and no needless decimals."""
    return f"{amount:z,.6f}".rstrip("0").rstrip(".")
