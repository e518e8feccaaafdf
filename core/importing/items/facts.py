"""Facts about items, from an item sheet or from the side columns of a wide demand sheet."""

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from core.arrays import Mask
from core.importing.cells.grid import Cell, text_of
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.columns import roles
from core.importing.columns.fact_rules import OWN_HEADER, field_scores, is_price_basis
from core.importing.columns.picking import Picker, leaders
from core.importing.items.fact_values import RHYTHMS, TEXT_FIELDS, Scale, is_readable, texts_of
from core.importing.rows import Labels
from core.importing.spelling.kinds import TEXT
from core.project.fields import FIELDS, ITEM_FIELDS, ItemValues
from core.project.periods import Period, count_of
from core.wording import listing

_ADDED_UP = ("on_hand", "on_order", "backlog")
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
    if score < max(scores.values(), default=0) or score == OWN_HEADER:
        return score * (score == OWN_HEADER)
    if name in TEXT_FIELDS:
        return score * (column.kind == TEXT or name == "supplier")
    fits = roles.is_numeric(column) or (name in _TYPED_AS_TEXT and column.share(_is_time) > 0.5)
    return score * fits


def _is_time(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell))) or text_of(cell).casefold() in RHYTHMS


def read_facts(
    sheet: FactSheet, choices: Choices, period: Period, periods_per_year: float
) -> ItemValues:
    values: ItemValues = {}
    names, items = sheet.labels.names, sheet.labels.codes.tolist()
    for name, column in sheet.columns.items():
        texts = texts_of(column, name, choices, Scale(period, periods_per_year))
        met: dict[int, list[str]] = {}
        codes = column.codes[sheet.kept].tolist()
        if name == "unit_cost" and (basis := _price_basis(column)):
            choices.note(f"{column.header} was divided by {basis.header}.")
            sizes = basis.each(lambda cell: int(re.sub(r"\D", "", text_of(cell)) or 1) or 1)
            pairs = zip(codes, basis.codes[sheet.kept].tolist(), strict=True)
            texts = [_divided(texts[code], sizes[size]) for code, size in pairs]
            codes = list(range(len(texts)))
        for item, code in zip(ticking(items, choices.tick, 20_000), codes, strict=True):
            if texts[code]:
                met.setdefault(item, []).append(texts[code])
        readable = {text: is_readable(name, text) for text in ticking(texts, choices.tick)}
        wrong, merged = [], []
        for item, own in ticking(list(met.items()), choices.tick):
            text = own[0] if len(own) == 1 else _merged(name, own, readable)
            values.setdefault(names[item], {})[name] = text
            if not (readable[text] if text in readable else is_readable(name, text)):
                wrong.append(f"{names[item]} ({text})")
            elif name not in TEXT_FIELDS and text != own[0]:
                merged.append(names[item])
        if wrong:
            choices.note(
                f"{column.header} cannot be used for {count_of(len(wrong), 'item')}: "
                f"{listing(wrong, 3)}."
            )
        if merged:
            how = "sum" if name in _ADDED_UP else "mean"
            choices.note(
                f"{column.header} is the {how} of several rows for "
                f"{count_of(len(merged), 'item')}: {listing(merged, 3)}."
            )
    return values


def _price_basis(price: Column) -> Column | None:
    return next(filter(is_price_basis, price.table.columns), None)


def _divided(cost: str, units: int) -> str:
    if not cost or not is_readable("unit_cost", cost):
        return cost
    return f"{FIELDS['unit_cost'].parse(cost) / units:.12g}"


def _merged(name: str, texts: list[str], readable: dict[str, bool]) -> str:
    """Stock on several rows adds up. Other values that disagree give text that is refused."""
    distinct = Counter(texts)
    if name in TEXT_FIELDS:
        return distinct.most_common(1)[0][0]
    if all(readable[text] for text in distinct):
        if name in _ADDED_UP:
            return f"{math.fsum(map(FIELDS[name].parse, texts)):.12g}"
        if name == "unit_cost":
            return f"{np.mean([FIELDS[name].parse(text) for text in texts]):.12g}"
    return " or ".join(list(distinct)[:3])
