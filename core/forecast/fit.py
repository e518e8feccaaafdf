"""Forecast every item of a history. The result depends on no cost, order date or item code."""

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.forecast.blocks import Blocks, Grid, joined, ratio, taken
from core.forecast.examples import Examples, examples_of, importance, patterns_of
from core.forecast.forecast import Forecast
from core.forecast.learning import Rules, learn
from core.forecast.one_offs import find_one_offs
from core.forecast.prospects import Prospects, prospects_of
from core.forecast.sales import Sales, sales_of
from core.forecast.season import seasons
from core.forecast.silence import Silence, judge_silence
from core.forecast.states import states_now
from core.forecast.steadiness import drift_evidence, own_weights, steady_beliefs
from core.progress import Progress, silent
from core.project.history import History

_BLOCKS_PER_OUTCOME = 4  # windows overlap, so an item gives an independent outcome this rarely
_FEW_ITEMS = 5  # what so few have been through is more their own story than a rule


def fit_forecast(history: History, progress: Progress = silent) -> Forecast:
    grid = Grid.of(history.demand.shape[1], history.periods_per_year)
    sales, month_cycle = sales_of(history, grid, progress)
    items, varying = len(sales.rows), np.flatnonzero(~sales.constant)

    season = seasons(sales.blocks, grid, progress)
    unseasoned = sales.blocks.in_season(season.past)
    one_offs = find_one_offs(unseasoned, sales.closing / season.past[:, -1])
    seen = one_offs.removed(unseasoned)

    # A silent item gets a second entry, for when it turns out to have been out of stock.
    while_selling = seen.until_last_sale()
    silence = _silence(seen, while_selling, sales, grid, progress)
    silent_items = np.flatnonzero(silence.unusual & ~silence.stopped)
    blocks = joined([seen, taken(while_selling, silent_items)])
    quanta = np.append(sales.quanta, sales.quanta[silent_items])

    selling = (blocks.units > 0).sum(axis=1).astype(float)
    evidence = drift_evidence(ratio(blocks.units, blocks.known, np.nan))
    beliefs = steady_beliefs(evidence, selling, varying)
    own = own_weights(beliefs, selling, varying)
    # The more items share the risk of a large order, the more of it counts as an outcome.
    actual = one_offs.removed(unseasoned, leeway=np.sqrt(items))
    voices = (1 - own[:items]) ** 2 * ~sales.constant
    rules = _learn_rules(seen, actual, sales, voices, grid, progress)

    def ahead(part: slice) -> Prospects:
        return prospects_of(taken(blocks, part), own[part], quanta[part], rules)

    return Forecast(
        history=history,
        grid=grid,
        entries={row: entry for entry, row in enumerate(sales.rows.tolist())},
        prospects=joined(grid.in_parts(ahead, len(own), "Forecasting", progress)),
        if_out_of_stock={entry: items + n for n, entry in enumerate(silent_items.tolist())},
        season=season.ahead,
        day_shares=sales.day_shares,
        month_cycle=month_cycle,
        steps=sales.steps,
        constant=sales.constant,
        silence=silence,
        one_offs=_latest(one_offs.found | sales.early_one_offs),
        surging=one_offs.surging,
        earlier=np.where(beliefs[:items] > 0.5, np.nan, _earlier_mean(seen, grid)),
    )


def _learn_rules(
    seen: Blocks, actual: Blocks, sales: Sales, voices: Floats, grid: Grid, progress: Progress
) -> Rules:
    """`voices` weighs each item by how far it is planned by the rules. Else steady items would
    teach that every change is noise."""
    items = np.flatnonzero(voices)
    worth, patterns = importance(seen.units[items], grid), patterns_of(sales.blocks.units)

    def looked_back(part: slice) -> Examples:
        some = items[part]
        facts = (sales.quanta[some], patterns[some], voices[some])
        return examples_of(taken(seen, some), taken(actual, some), *facts, worth, grid)

    examples = grid.in_parts(looked_back, len(items), "Looking back", progress)
    outcomes = float(voices @ (seen.exposure > 0).sum(axis=1)) / _BLOCKS_PER_OUTCOME
    outcomes *= voices.sum() / (voices.sum() + _FEW_ITEMS)
    return learn(joined(examples), max(outcomes, 1), grid, progress)


def _silence(
    seen: Blocks, while_selling: Blocks, sales: Sales, grid: Grid, progress: Progress
) -> Silence:
    def dispersion(part: slice) -> Floats:
        return states_now(taken(while_selling, part)).dispersion

    noise = np.concatenate(grid.in_parts(dispersion, len(sales.rows), "Forecasting", progress))
    orders = seen.units.sum(axis=1) / np.maximum(noise, sales.quanta)
    return judge_silence(seen, np.maximum(orders, (seen.units > 0).sum(axis=1)), grid.per_year)


def _latest(marked: Mask) -> Ints:
    """Each row's last marked column, or -1."""
    columns: Ints = (marked * np.arange(1, marked.shape[1] + 1)).max(axis=1) - 1
    return columns


def _earlier_mean(blocks: Blocks, grid: Grid) -> Floats:
    """Over the year before the last two months; NaN if little of that is known."""
    span = slice(-grid.per_year * 7 // 6, -grid.per_year // 6)
    exposure = blocks.exposure[:, span].sum(axis=1)
    return ratio(blocks.units[:, span].sum(axis=1), exposure * (exposure >= 6), np.nan)
