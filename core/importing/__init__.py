"""Files to a project's tables. The work goes cells, values, columns, then each kind of table.

A date is read in values/dates.py; the ways to write one are in spelling/date_forms.py.
"""

__all__: list[str] = []
