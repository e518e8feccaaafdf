"""A cell, as every kind of file gives it."""

from datetime import date, datetime

Cell = str | float | date


def text_of(cell: Cell) -> str:
    """A cell as Excel would show it without a format."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    return cell.isoformat(" ", "seconds") if isinstance(cell, datetime) else cell.isoformat()
