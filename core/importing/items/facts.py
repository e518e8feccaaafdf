"""Facts about items, from an item sheet or from the side columns of a wide demand sheet."""

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from core.arrays import Mask
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.columns import roles
from core.importing.columns.fact_rules import OWN_HEADER, field_scores, is_price_basis
from core.importing.columns.picking import Picker, leaders
from core.importing.items.fact_values import RHYTHMS, TEXT_FIELDS, field_texts
from core.importing.rows import Labels
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import TEXT
from core.project.entries import Entry, ItemEntries
from core.project.fields import FIELDS, ITEM_FIELDS, STOCK_FIELDS
from core.project.periods import Scale
from core.wording import count_of, listing

_TYPED_AS_TEXT = ("lead_time", "review_period", "fill_rate", "last_review")
# Beside demand, a bare Qty, Volume or Max is a summary of that demand.
_LEAST_BESIDE_DEMAND = {"on_hand": 4, "volume": 7, "current_level": 8}


class FactSheet(NamedTuple):
    """The column of each field, and the item of each `kept` row."""

    columns: dict[str, Column]
    labels: Labels
    kept: Mask


def fact_score(column: Column) -> float:
    return max(field_scores(column).values(), default=0)


def fact_columns(picker: Picker, in_demand_file: bool = False) -> dict[str, Column]:
    """A demand file has no options for its facts, so there a doubtful column is left unread."""
    found: dict[str, Column] = {}
    for field in ITEM_FIELDS:
        option = f"{field.name}_column"
        least = _LEAST_BESIDE_DEMAND.get(field.name, 0) if in_demand_file else 0
        scores = {c: score for c in picker.free if (score := _score(c, field.name)) > least}
        best = leaders(scores)[: 1 if field.name in TEXT_FIELDS else None]
        if in_demand_file:
            if len(best) > 1:
                names = listing(column.header for column in best)
                picker.choices.note(f"{field.label} was not read: it could be any of {names}.")
            column = best[0] if len(best) == 1 else None
        elif picker.is_told(option):
            column = picker.take(option, picker.told(option))
        else:
            column = picker.best(option, f"the {field.label.lower()}", best)
            column = column and picker.take(option, column)
        if column:
            found[field.name] = column
    guessed = [
        f"{FIELDS[name].label.lower()} from {column.header}"
        for name, column in found.items()
        if name not in TEXT_FIELDS and (in_demand_file or fact_score(column) < OWN_HEADER)
    ]
    if guessed:
        picker.choices.note(f"Read for each item: {listing(guessed, len(guessed))}.")
    return found


def _score(column: Column, name: str) -> float:
    scores = field_scores(column)
    score = scores.get(name, 0)
    if score == OWN_HEADER:
        return score
    if score < max(scores.values(), default=0):
        return 0
    if name in TEXT_FIELDS:
        return score * (column.kind == TEXT or name == "supplier")
    fits = roles.is_numeric(column) or (name in _TYPED_AS_TEXT and column.share(_is_duration) > 0.5)
    return score * fits


def _is_duration(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell))) or text_of(cell).casefold() in RHYTHMS


def read_facts(sheet: FactSheet, choices: Choices, scale: Scale) -> ItemEntries:
    values: ItemEntries = {}
    names, items = sheet.labels.names, sheet.labels.codes.tolist()
    for name, column in sheet.columns.items():
        texts = field_texts(column, name, choices, scale)
        entries = [FIELDS[name].read(text) for text in ticking(texts, choices.tick)]
        met: dict[int, list[Entry]] = {}
        codes = column.codes[sheet.kept].tolist()
        if name == "unit_cost" and (basis := _price_basis(column)):
            choices.note(f"{column.header} was divided by {basis.header}.")
            sizes = basis.each(lambda cell: int(re.sub(r"\D", "", text_of(cell)) or 1) or 1)
            pairs = zip(codes, basis.codes[sheet.kept].tolist(), strict=True)
            entries = [_divided(entries[code], sizes[size]) for code, size in pairs]
            codes = list(range(len(entries)))
        for item, code in zip(ticking(items, choices.tick, 20_000), codes, strict=True):
            if entries[code].text:
                met.setdefault(item, []).append(entries[code])
        wrong, merged = [], []
        for item, own in ticking(list(met.items()), choices.tick):
            entry = own[0] if len(own) == 1 else FIELDS[name].read(_merged(name, own))
            values.setdefault(names[item], {})[name] = entry
            if entry.error:
                wrong.append(f"{names[item]} ({entry.text})")
            elif name not in TEXT_FIELDS and entry != own[0]:
                merged.append(names[item])
        if wrong:
            choices.note(
                f"{column.header} cannot be used for {count_of(len(wrong), 'item')}: "
                f"{listing(wrong, 3)}."
            )
        if merged:
            how = "sum" if name in STOCK_FIELDS else "mean"
            choices.note(
                f"{column.header} is the {how} of several rows for "
                f"{count_of(len(merged), 'item')}: {listing(merged, 3)}."
            )
    return values


def _price_basis(price: Column) -> Column | None:
    return next(filter(is_price_basis, price.table.columns), None)


def _divided(cost: Entry, units: int) -> Entry:
    return cost if cost.error else FIELDS["unit_cost"].read(f"{cost.value / units:.12g}")


def _merged(name: str, entries: list[Entry]) -> str:
    """Stock on several rows adds up. Other values that disagree give text that is refused."""
    distinct = Counter(entry.text for entry in entries)
    if name in TEXT_FIELDS:
        return distinct.most_common(1)[0][0]
    if not any(entry.error for entry in entries):
        if name in STOCK_FIELDS:
            return f"{math.fsum(entry.value for entry in entries):.12g}"
        if name == "unit_cost":
            return f"{np.mean([entry.value for entry in entries]):.12g}"
    return " or ".join(list(distinct)[:3])
