"""Merge newer files into a project, and read pasted cells. Start at update.py.

file_kind.py tells what a dropped file is, and earlier_choices.py reads it like the last one. Sales
start at demand.py; the other tables go through sheets.py, on_order.py and lists.py. recorded.py
finds recorded orders in the files. pasting.py reads pasted cells.
"""

__all__: list[str] = []
