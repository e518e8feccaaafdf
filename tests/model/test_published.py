"""Values from the paper, from the literature and from an independent calculation."""

import math
from dataclasses import asdict

import pytest

from core.model.models import MODELS
from core.model.period_based import cycle_table
from core.model.problem import Costs
from core.model.search.one_item import price, solve
from core.project import parsing
from tests.model import plain, reference


def chances(text):
    """'14', or value:probability pairs."""
    pairs = parsing.pairs(text) if ":" in text else [(text, 1)]
    return sorted((int(value), float(chance)) for value, chance in pairs)


@pytest.mark.parametrize(("options", "model", "expected"), list(reference.cases()))
def test_reference_cases(options, model, expected):
    costs = Costs(
        *(options[f"{kind}_cost"] for kind in ("order", "holding", "shortage", "overflow"))
    )
    tables = chances(options["demand"]), chances(options["lead_time"])
    problem = plain.problem(*tables, costs, options["capacity"])
    ends = [int(end) for end in options["review_period"].split("-")]
    reviews = range(ends[0], ends[-1] + 1)
    if options["order_up_to"] is None:
        found = solve(problem, reviews, MODELS[model])
    else:
        found = price(problem, options["order_up_to"], reviews[0], MODELS[model])
    assert {key: asdict(found.measures)[key] for key in expected} == pytest.approx(
        expected, abs=1e-8
    )


def test_the_papers_steps_stop_at_the_first_review_period_that_is_no_better():
    problem = plain.problem(chances(reference.SPIKY), [(1, 1)], Costs(2, 0.05, 8, 0.25), 40)
    found = solve(problem, range(2, 16), MODELS["pb"], "paper").measures
    assert (found.review_period, found.order_up_to) == (4, 32)


def test_section_4_4_1():
    table = cycle_table(plain.problem(), 42, 4, 1)
    assert table.shares == pytest.approx([0.25, 0.25, 0.2325, 0.1925, 0.0575, 0.0175])
    assert table.on_hand == pytest.approx([38.36, 35.76, 33.4731, 31.3299, 28.7739, 26.4], abs=5e-5)
    assert price(plain.problem(), 42, 4, MODELS["pb"]).measures.on_hand == pytest.approx(34.46)


@pytest.mark.parametrize(
    ("mean", "lead", "holding", "backlog", "order", "level", "cost", "digits"),
    [
        (6, 0, 1, 4, 0, 8, 3.570106946, 8),
        (50, 0, 0.18, 0.70, 0, 56, 1.797235212, 8),
        (18, 4, 0.08, 1.25, 0, 105, 1.545018869, 8),
        (63, 0, 1, 9, 64, 73, 78.287, 3),
        (75, 0, 1, 9, 64, 86, 79.554, 3),
    ],
)
def test_base_stock_cases(mean, lead, holding, backlog, order, level, cost, digits):
    """Snyder and Shen; Zheng and Federgruen (1991). They charge at the end of the period."""
    poisson = [(k, math.exp(k * math.log(mean) - mean - math.lgamma(k + 1))) for k in range(250)]
    problem = plain.problem(poisson, [(lead, 1)])

    def priced(candidate):
        m = price(problem, candidate, 1).measures
        return holding * m.end_on_hand + backlog * m.end_backlog + order * m.orders_per_period

    assert min(range(level - 8, level + 9), key=priced) == level
    assert priced(level) == pytest.approx(cost, abs=10**-digits)
