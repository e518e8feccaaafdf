"""Min-max, fixed lots and lost sales as a Markov chain over days, in plain loops."""

from collections import defaultdict

import numpy as np


def order_up_to(top):
    return lambda position: top - position


def min_max(point, top, pack=1):
    return lambda position: (top - position) // pack * pack if position <= point else 0


def fixed_lot(point, lot):
    def ordered(position):
        quantity = 0
        while position + quantity <= point:
            quantity += lot
        return quantity

    return ordered


def measures(demand, lead, costs, capacity, review, rule, start, lost):
    """The long run from `start` units in stock. Lead times may differ by `review` at most.

    A state is the day of the cycle, net stock, the open orders as (days to go, units), and whether
    demand has gone unmet since the last delivery. An empty order counts as a delivery too.
    """
    states = [(0, start, (), False)]
    numbers, moves, counts = {states[0]: 0}, [], []
    for number, (day, net, pipeline, ran_out) in enumerate(states):
        count, quantity = defaultdict(float), 0
        if day == 0:
            quantity = rule(net + sum(units for _, units in pipeline))
        for wait, chance in lead if day == 0 else [(None, 1)]:
            orders = pipeline if wait is None else (*pipeline, (wait, quantity))
            due = [units for days, units in orders if days == 0]
            later = tuple((days - 1, units) for days, units in orders if days)
            stock = net + sum(due)
            for arrived in range(len(due)):
                owed = net + sum(due[:arrived]) < 0
                count["risk"] += chance * (ran_out and not arrived if lost else owed)
            for asked, probability in demand:
                weight, shelf = chance * probability, max(stock, 0)
                left = max(stock - asked, 0) if lost else stock - asked
                count["on_hand"] += weight * shelf
                count["over"] += weight * max(shelf - capacity, 0)
                count["short"] += weight * max(asked - shelf, 0)
                count["orders"] += weight * (quantity > 0)
                count["end_on_hand"] += weight * max(left, 0)
                count["end_backlog"] += weight * max(-left, 0)
                unmet = lost and (asked > shelf or (ran_out and not due))
                after = ((day + 1) % review, left, later, unmet)
                if after not in numbers:
                    numbers[after] = len(states)
                    states.append(after)
                moves.append((number, numbers[after], weight))
        counts.append(count)

    source, target, weight = map(np.array, zip(*moves, strict=True))
    shares, change = np.eye(1, len(states))[0], 1
    while np.abs(change).sum() > 1e-12:
        change = np.bincount(target, shares[source] * weight, len(states)) - shares
        shares = shares + change / 2
    keys = ("on_hand", "over", "short", "orders", "risk", "end_on_hand", "end_backlog")
    on_hand, over, short, orders, risk, end_on_hand, end_backlog = (
        float(shares @ [count[key] for count in counts]) for key in keys
    )
    stock_cost = costs.holding * (on_hand - over) + costs.overflow * over
    return {
        "on_hand": on_hand,
        "over_storage": over,
        "shortage_per_cycle": short * review,
        "stockout_probability": risk * review,
        "fill_rate": 1 - short / sum(value * chance for value, chance in demand),
        "orders_per_period": orders,
        "end_on_hand": end_on_hand,
        "end_backlog": end_backlog,
        "total_cost": stock_cost + costs.order * orders + costs.shortage * short,
    }
