"""Whatever the cells, a reader gives a result that adds up or an InputError."""

import random
from contextlib import suppress

import pytest

from core.errors import InputError
from core.importing.items.read import read_items
from core.importing.receipts import read_receipts
from core.project.origin import Source
from tests.importing.reading import read

TABLES = (
    "item,store,date,qty\nA,N,2024-03-01,4\nB,S,2024-03-02,2\nA,N,2024-03-12,-4\nB,N,2024-03-19,1",
    "item,name,Jan-24,Feb-24,Mar-24\nA,Cap,1,0,3\nB,Pin,,2,2\nC,Nut,4,4,",
    "item,year,W1,W2,W3\nA,2023,1,0,3\nA,2024,,2,2",
    "date,Bolt,Nut\n13/03/2024,1,2\n14/03/2024,0,\n15/03/2024,5,1\n25/03/2024,5,1",
    "year,month,item,sales\n2023,11,A,1\n2023,12,A,2\n2024,1,B,3",
    "item,d_1,d_2,d_3,d_4\nA,1,0,3,1\nB,2,2,2,0",
    "item,lead time,cost,stock,last review\nA,7,2.5,4,2024-03-01\nB,3 weeks,1,0,",
    "po,item,supplier,ordered,received\n1,A,S,2024-03-01,2024-03-04\n2,B,,2024-03-02,2024-03-09",
)
CELLS = (
    "", "", "", "0", "-1", "1,5", "1.234", "1e11", "#N/A", "-", "Total", "item", "date", '"', "x",
    "2024", "Jan", "31/02/2024", "1/2", "01/02/68", "0001-01-01", "2199-12-31", "2024-W53", "45000",
    "00/00/00", "Feb-30", "W0", "²", "99999", "Issue", "Receipt",
)  # fmt: skip
OPTIONS = (
    ("layout", "lines"), ("layout", "item-rows"), ("layout", "item-columns"), ("period", "day"),
    ("period", "working day"), ("period", "week"), ("period", "month"), ("bad_lines", "skip"),
    ("date_column", "none"), ("date_column", "B"), ("item_column", "none"), ("item_column", "C"),
    ("quantity_column", "none"), ("site_column", "B"), ("site", "N"), ("header_row", "0"),
    ("header_row", "2"), ("last_period", "drop"), ("from_date", "2024-03-02"),
    ("until_date", "2024-02"), ("leave_out_dates", "2024-03-02"), ("empty_labels", "above"),
    ("sign", "negative"), ("sign", "negative only"), ("blanks", "unknown"), ("merge_case", "yes"),
    ("date_order", "mdy"),
)  # fmt: skip


def damaged(rng):
    rows = [line.split(",") for line in rng.choice(TABLES).splitlines()]
    for _ in range(rng.randrange(4)):
        row, column = rng.choice(rows), rng.randrange(3)
        action = rng.randrange(8)
        if action == 0 and len(rows) > 1:
            rows.remove(row)
        elif action == 1:
            rows.insert(rng.randrange(len(rows) + 1), list(row))
        elif action == 2:
            cell = rng.choice(CELLS)
            for other in rows[1:]:
                other[column] = cell
        else:
            row[rng.randrange(len(row))] = rng.choice(CELLS)
    return "\n".join(";".join(row) for row in rows)


@pytest.mark.parametrize("seed", range(150))
def test_damaged_tables(seed):
    rng = random.Random(seed)
    text, options = damaged(rng), dict(rng.sample(OPTIONS, rng.randrange(4)))
    with suppress(InputError):
        read(text, **options)
    for reader in (read_items, read_receipts):
        with suppress(InputError):
            reader(Source.pasted(text), known_items=("A", "b"))
