"""From files to a project's tables. Start at into_project.py.

cells/ finds the table in a file, above/ makes columns of its headings, and columns/ finds what each
column holds. spelling/ lists what one cell could mean, and values/ settles that for a whole column.
demand/, items/, open_orders.py, receipts.py and events.py then read one kind of table each.
"""

__all__: list[str] = []
