"""The paper's solution approach (section 4.5), Steps 0-5.

The paper goes through one S and one T at a time. Here a `CostTable` does Steps 0 to 3 for a range
of both at once:

Step 0  Demand over L + T (Eq. 1) is `table.left`. S runs from x_min to x_max.
Step 1  T starts at l_max + 1 (`first_review`), unless the user gives the periods to try.
Step 2  P_i and the demand before day i (Eqs. 12 and 13) cancel down in Eq. 14: `table.on_hand`.
Step 3  The total cost TC(T) of each S is `table.allowed_cost`. As in Eq. 17, over-storage costs
        C_O - C_H, where this step prints C_O.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.model.cost_table import CostTable
from core.model.search.full_search import Priced, cheapest_and_floor, policies_in_rows
from core.model.search.table_growth import Found, TooSmall


def papers_policy(table: CostTable, reviews: Sequence[int]) -> list[Found[Priced] | TooSmall]:
    """Step 4 takes TC*(T), the least cost of any S at each T. Step 5 then chooses T."""
    cheapest, beyond = cheapest_and_floor(table)
    tolerance = table.tolerance(cheapest.min(axis=0))
    rows = last_improvement(cheapest, tolerance)

    # The table is large enough if it holds the best S of every T that Step 5 looked at.
    proven = beyond >= np.minimum.accumulate(cheapest) - 2 * tolerance
    unseen = np.arange(len(cheapest))[:, None] > rows + 1
    goes_on = (rows == len(cheapest) - 1) & (len(cheapest) < len(reviews))
    wide_enough = np.asarray((proven | unseen).all(axis=0))
    return policies_in_rows(table, rows, wide_enough, goes_on * reviews[-1])


def last_improvement(cheapest: Floats, tolerance: Floats) -> Ints:
    """Step 5: raise T while TC*(T) falls, and stop at the first T that is no better.

    `cheapest` is TC*(T) per period as [row, item]. A later T may be cheaper still, and is missed.
    """
    stops = np.ones(cheapest.shape, dtype=bool)
    stops[:-1] = ~(cheapest[1:] < cheapest[:-1] - tolerance)
    rows: Ints = np.argmax(stops, axis=0)
    return rows
