"""The same columns side by side, each set under the name of an item or a site."""

from dataclasses import replace

import numpy as np

from core.importing.above.levels import Level, level_of, with_levels
from core.importing.cells.table import Column, Table
from core.importing.columns import roles
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.meaning import OTHER, ideas_of, mentions_total

LABEL = "label"


def with_blocks_stacked(table: Table) -> Table:
    """The blocks one under the other. One that adds up the rest is left out."""
    blocks: list[dict[Cell, Column]] = []
    for column in table.columns:
        if len(column.label) > 1 and roles.is_numeric(column):
            last = next(iter(blocks[-1].values())) if blocks else None
            if not last or last.label[:-1] != column.label[:-1] or column.label[-1] in blocks[-1]:
                blocks.append({})
            blocks[-1][column.label[-1]] = column
    if len(blocks) < 2 or len(blocks[0]) < 2 or any(b.keys() != blocks[0].keys() for b in blocks):
        return table
    inside = [column for block in blocks for column in block.values()]
    if any(all(stamp_of(column.label[row]) for column in inside) for row in (-2, -1)):
        return table  # periods
    is_summed = len(blocks) > 2 and all(
        np.allclose(np.nan_to_num(sums.amounts), np.nansum([b[k].amounts for b in blocks[:-1]], 0))
        for k, sums in blocks[-1].items()
        if "price" not in ideas_of(text_of(k))
    )
    named = [(next(iter(b.values())).label[-2], b) for b in blocks[: len(blocks) - is_summed]]
    named = [(name, block) for name, block in named if not mentions_total(name) or is_summed]
    ideas = [ideas_of(text_of(name)) for name, _ in named]
    if len(named) < 2 or any(own and own.isdisjoint({OTHER, "site", "item"}) for own in ideas):
        return table  # In and Out, or Actual and Forecast
    stacked = _stacked(table, [block for _, block in named], inside)
    beside = [column for column in table.columns if column not in inside]
    has_items = roles.item_scores(beside) or not roles.quantity_scores(stacked.columns)
    are_sites = is_summed or all("site" in own for own in ideas)
    name = "item" if not has_items else "site" if are_sites else LABEL
    values = {n * stacked.layer_height: own for n, (own, _) in enumerate(named)}
    return with_levels(stacked, [Level(name, values)])


def with_tables_stacked(table: Table) -> Table:
    """Whole tables side by side, each with the same headers, go one under the other."""
    columns = [column for column in table.columns if column.label]
    keys = [column.label[-1] for column in columns]
    size = len(set(keys))
    if not 1 < size < len(keys) or keys != keys[:size] * (len(keys) // size):
        return table
    parts = [columns[start : start + size] for start in range(0, len(keys), size)]
    if all(map(roles.is_numeric, parts[0])) and not roles.date_scores(parts[0]):
        return table
    stacked = _stacked(table, [dict(zip(keys, part, strict=False)) for part in parts], columns)
    stacked = stacked.changed(rows=stacked.rows[np.any([c.ids for c in stacked.columns], axis=0)])
    values: dict[int, Cell] = {}
    name = (
        "item" if len(parts[-1][-1].label) > 1 and not roles.item_scores(stacked.columns) else LABEL
    )
    for number, part in enumerate(parts):
        over = [column.label[-2] for column in part if len(column.label) > 1]
        values[number * stacked.layer_height] = over[-1] if over else f"Table {number + 1}"
    return with_levels(stacked, [level_of(values, name)])


def _stacked(table: Table, blocks: list[dict[Cell, Column]], inside: list[Column]) -> Table:
    """A layer of the grid for each block, in the place of the first. `inside` columns go."""
    height, layers = len(table.grid.ids), []
    for block in blocks:
        layers.append(table.grid.ids.copy())
        for key, column in block.items():
            layers[-1][:, blocks[0][key].position] = table.grid.ids[:, column.position]
    beside = [column for column in table.columns if column not in inside]
    return table.changed(
        grid=replace(table.grid, ids=np.asfortranarray(np.vstack(layers))),
        rows=(np.arange(len(layers))[:, None] * height + table.rows).ravel(),
        overlong=np.tile(table.overlong, len(layers)),
        layer_height=height,
        columns=beside + [replace(c, header=text_of(k), label=(k,)) for k, c in blocks[0].items()],
    )
