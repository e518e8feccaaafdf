"""Facts about items, from an item sheet or from the side columns of a wide demand sheet."""

import re
from collections import Counter
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.importing.cases import Cases, Packs
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.columns.fact_rules import is_preference, is_price_basis
from core.importing.items.fact_values import TEXT_FIELDS, field_texts
from core.importing.items.sheet import FactSheet
from core.importing.items.stock import read_stock
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import is_yes
from core.project.entries import BLANK, Entry, ItemEntries
from core.project.fields import FIELDS, STOCK_FIELDS
from core.project.periods import Scale
from core.project.tables import Dated, OpenOrder
from core.wording import count_of, listing

_MAY_COUNT_CASES = ("minimum_order", "current_level")
_SUPPLIERS_TERMS = (
    "supplier", "unit_cost", "order_cost", "lead_time", "review_period", "pack_size",
    "minimum_order", "minimum_order_value",
)  # fmt: skip


class Facts(NamedTuple):
    values: ItemEntries
    orders: list[OpenOrder]
    lots: list[Dated]


def read_sheet(
    sheet: FactSheet, choices: Choices, scale: Scale, packs: Packs, today: date
) -> Facts:
    cases = Cases(sheet.column("pack_size"), sheet.labels, sheet.kept, packs, choices)
    stock = read_stock(sheet, cases, choices, today)
    values: ItemEntries = {}
    for name, field in FIELDS.items():
        if name in STOCK_FIELDS:
            read = cache(field.read)
            entries = {item: read(text) for item, text in stock.texts[name].items()}
        elif name in sheet.columns:
            entries = _field_entries(sheet, name, cases, choices, scale)
        else:
            continue
        for item, entry in entries.items():
            values.setdefault(item, {})[name] = entry
        column = sheet.column(name)
        if column and (wrong := [f"{item} ({e.text})" for item, e in entries.items() if e.error]):
            choices.note(
                f"{column.header} cannot be used for {count_of(len(wrong), 'item')}: "
                f"{listing(wrong, 3)}."
            )
    return Facts(values, stock.orders, stock.lots)


def _field_entries(
    sheet: FactSheet, name: str, cases: Cases, choices: Choices, scale: Scale
) -> dict[str, Entry]:
    column, *others = sheet.columns[name]
    rows = _row_entries(column, name, sheet, choices, scale)
    for other in others:  # any column may say that the item is discontinued
        pairs = zip(rows, _row_entries(other, name, sheet, choices, scale), strict=True)
        rows = [one if one.text == "discontinued" or not two.text else two for one, two in pairs]
    if name == "unit_cost" and (basis := _price_basis(column)):
        choices.note(f"{column.header} was divided by {basis.header}.")
        sizes = basis.each(lambda cell: int(re.sub(r"\D", "", text_of(cell)) or 1) or 1)
        rows = _scaled(rows, name, 1 / np.array(sizes, float)[basis.codes[sheet.kept]])
    elif name in _MAY_COUNT_CASES:
        rows = _scaled(rows, name, np.nan_to_num(cases.factors(column), nan=1.0))
    if name in _SUPPLIERS_TERMS and (
        flag := next(filter(is_preference, column.table.columns), None)
    ):
        is_chosen = flag.lines_with(is_yes)[sheet.kept]
        is_other = ~is_chosen & np.isin(sheet.labels.codes, sheet.labels.codes[is_chosen])
        rows = [BLANK if other else row for row, other in zip(rows, is_other, strict=True)]
        if is_other.any():
            choices.note(f"Of several suppliers, the one marked under {flag.header} counts.")
    met: dict[int, list[Entry]] = {}
    for item, entry in zip(
        ticking(sheet.labels.codes.tolist(), choices.tick, 20_000), rows, strict=True
    ):
        if entry.text:
            met.setdefault(item, []).append(entry)
    entries, averaged = {}, []
    for item, own in ticking(list(met.items()), choices.tick):
        entry = own[0] if len(own) == 1 else FIELDS[name].read(_merged(name, own))
        entries[sheet.labels.names[item]] = entry
        if name == "unit_cost" and not entry.error and entry != own[0]:
            averaged.append(sheet.labels.names[item])
    if averaged:
        choices.note(
            f"{column.header} is the mean of several rows for {count_of(len(averaged), 'item')}: "
            f"{listing(averaged, 3)}."
        )
    return entries


def _row_entries(
    column: Column, name: str, sheet: FactSheet, choices: Choices, scale: Scale
) -> list[Entry]:
    texts = field_texts(column, name, choices, scale)
    entries = [FIELDS[name].read(text) for text in ticking(texts, choices.tick)]
    return [entries[code] for code in column.codes[sheet.kept].tolist()]


def _price_basis(price: Column) -> Column | None:
    return next(filter(is_price_basis, price.table.columns), None)


def _scaled(rows: list[Entry], name: str, factors: Floats) -> list[Entry]:
    return [
        entry if entry.error or factor == 1 else FIELDS[name].read(f"{entry.value * factor:.12g}")
        for entry, factor in zip(rows, factors.tolist(), strict=True)
    ]


def _merged(name: str, entries: list[Entry]) -> str:
    """Values that disagree give text that is refused. An item is active while any row of it is."""
    distinct = Counter(entry.text for entry in entries)
    if name in TEXT_FIELDS:
        return distinct.most_common(1)[0][0]
    if name == "status":
        return min(distinct)
    if name == "unit_cost" and not any(entry.error for entry in entries):
        return f"{np.mean([entry.value for entry in entries]):.12g}"
    return " or ".join(list(distinct)[:3])
