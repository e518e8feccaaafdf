"""The same columns side by side, each set under the name of an item or a site."""

from dataclasses import replace

import numpy as np

from core.importing.above.levels import Level, with_levels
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
    height, layers = len(table.grid.ids), []
    for _, block in named:
        layers.append(table.grid.ids.copy())
        for key, column in block.items():
            layers[-1][:, blocks[0][key].position] = table.grid.ids[:, column.position]
    starts = np.arange(len(layers)) * height
    beside = [column for column in table.columns if column not in inside]
    stacked = table.changed(
        grid=replace(table.grid, ids=np.asfortranarray(np.vstack(layers))),
        rows=(starts[:, None] + table.rows).ravel(),
        overlong=np.tile(table.overlong, len(layers)),
        layer_height=height,
        columns=beside + [replace(c, header=text_of(k), label=(k,)) for k, c in blocks[0].items()],
    )
    has_items = roles.item_scores(beside) or not roles.quantity_scores(stacked.columns)
    are_sites = is_summed or all("site" in own for own in ideas)
    name = "item" if not has_items else "site" if are_sites else LABEL
    values = {int(start): own for start, (own, _) in zip(starts, named, strict=True)}
    return with_levels(stacked, [Level(name, values)])
