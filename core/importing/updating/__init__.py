"""Merge newer files into a project, and read pasted cells. Start at update.py.

file_kind.py tells what a dropped file is, and earlier_choices.py reads it like the last one. Sales
go through periods.py, coverage.py, history.py and demand.py; the other tables through sheets.py,
on_order.py and lists.py. recorded.py finds recorded orders in the files. pasting.py stands alone.
"""

__all__: list[str] = []
