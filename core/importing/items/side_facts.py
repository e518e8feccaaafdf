"""Facts about items in the side columns of a demand file."""

import pandas as pd

from core.arrays import Mask
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker
from core.importing.items.fact_columns import fact_columns
from core.importing.items.sheet import FactSheet
from core.importing.rows import Labels
from core.importing.spelling.meaning import OTHER, has, only
from core.wording import listing

# On a sale's line, a price or a lead time is the customer's.
_ON_LINES = ("holding_cost", "overflow_cost", "shortage_cost", "order_cost")
_NAMING = "code line document barcode person site supplier item brand group order status type"


def side_facts(picker: Picker, labels: Labels, kept: Mask, on_lines: bool = False) -> FactSheet:
    """`labels` are those of the `kept` rows. A column of numbers is either read or named."""

    def is_fixed(column: Column) -> bool:
        pairs = labels.codes * len(column.cells) + column.codes[kept]
        pairs = pd.unique(pairs[column.ids[kept] > 0])
        return len(pairs) == len(pd.unique(pairs // len(column.cells))) < len(labels.codes)

    numbers = [column for column in picker.free if roles.is_numeric(column)]
    if on_lines:
        columns = fact_columns(picker, in_demand_file=True, names=_ON_LINES, fits=is_fixed)
    else:
        columns = fact_columns(picker, in_demand_file=True)
    read = {column for own in columns.values() for column in own}
    if unread := [c.header for c in numbers if c not in read and not (on_lines and _is_name(c))]:
        picker.choices.note(
            f"These columns of numbers were not read: {listing(unread, 12)}. To use a cost or a "
            "lead time, give it in an item sheet."
        )
    return FactSheet(columns, labels, kept)


def _is_name(column: Column) -> bool:
    """Whether the numbers name or date something."""
    is_code = has(column.ideas, _NAMING) and only(column.ideas, f"{_NAMING} {OTHER}")
    return is_code or only(column.ideas, f"{roles.CALENDAR} code")
