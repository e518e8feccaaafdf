"""Comparisons, simulations and replays agree with the plan, or say why not."""

import re

import numpy as np
import openpyxl
import pytest

from core.evaluation.item_analysis import analyse
from core.evaluation.replay.run import run_replay
from core.evaluation.standing import same_service
from core.planning.plan import make_plan
from core.progress import silent
from core.report.content import Chart, Table
from core.report.excel.workbook import comparison_blocks, export_comparison
from core.report.replay_content import catalogue_tables
from tests import samples
from tests.model import plain

SALES = {"A": samples.sales(1, 120, 6), "B": samples.sales(2, 120, 0.3)}
CASES = {
    "paper needs longer": ({"lead_time": 6, "order_cost": 0.01}, "longest delivery (6 days), so"),
    "one interval": ({"review_period": 7, "capacity": 30}, ""),
    "lost sales": ({"policy": "min-max", "unmet": "lost", "order_cost": 9}, "cannot use min-max"),
    "shared target": ({"fill_rate": 0.95, "fill_rate_scope": "catalogue"}, "part of the shared"),
    "ceiling": ({"shelf_life": 3, "review_period": 2}, "The plan stocks at most"),
    "another model": (
        {"model": "mb", "capacity": 20, "overflow_cost": "9x"},
        "with the Mean-based",
    ),
    "unstocked": ({"shortage_cost": 0.001, "unmet": "lost"}, "count their sales as lost"),
}


def compared(demand=SALES, **settings):
    plan = make_plan(samples.project(demand, **settings))
    analysis = analyse(plan.catalogue, plan.row("A"), periods=5000)
    return plan, analysis, comparison_blocks(analysis, plan.catalogue.words)


def column(table, label):
    index = [column.label for column in table.columns].index(label)
    return [row[index] for row in table.rows]


@pytest.mark.parametrize("case", CASES)
def test_only_the_plan_is_the_one_to_follow(case):
    settings, reason = CASES[case]
    plan, _, blocks = compared(**settings)
    measures = plan.row("A").measures
    levels, reviews, policies = [
        block for block in blocks if "Follow" in getattr(block, "note", "")
    ]
    assert len({table.note.partition(". ")[0] for table in (levels, reviews, policies)}) == 1
    for table in (levels, reviews):
        assert table.rows[0][0].startswith("The plan")
        assert table.rows[0][1:3] == (measures.review_period, measures.order_up_to)
    assert reason in levels.note
    for chart in (block for block in blocks if isinstance(block, Chart)):
        assert len(chart.series[0].x) >= 5
        assert np.ptp(chart.series[0].y) > 0


def test_the_verdict_is_the_true_cost_of_the_papers_policy_over_the_plans():
    settings = {"lead_time": "1:0.7,2:0.2,3:0.1", "capacity": 15, "overflow_cost": "4x"}
    sales = [units for units, chance in plain.PAPER_DEMAND for _ in range(round(chance * 100))]
    plan, analysis, blocks = compared({"A": sales}, **settings)
    ours, papers = plan.row("A").measures, analysis.comparison.chosen["pb"]
    given = (plain.PAPER_DEMAND, plain.PAPER_COSTS, 15)
    costs = [
        samples.exact_policy(*given, m.order_up_to, m.review_period)[0] for m in (papers, ours)
    ]
    assert costs[0] > 1.1 * costs[1]
    assert re.search(f"paper's model [^;]*cost {costs[0] / costs[1] - 1:.0%} more", blocks[0].note)


def test_costs_are_not_compared_where_the_plan_misses_its_target():
    _, _, blocks = compared(shelf_life=2, review_period=2, fill_rate=0.999)
    assert "would both serve" in blocks[0].note or "would serve" in blocks[0].note
    assert column(blocks[0], "Extra cost")[1:] == [None] * 4


def test_a_discontinued_item_has_nothing_to_compare():
    _, _, (only,) = compared(values={"A": {"status": "discontinued"}})
    assert "no longer ordered" in only.rows[0][0]


@pytest.mark.parametrize("sales", [SALES["A"], [5] * 60])
def test_the_sheets_have_no_bare_symbols(tmp_path, sales):
    plan, analysis, _ = compared({"A": sales}, capacity=20, lead_time=2)
    export_comparison(plan.catalogue, analysis, tmp_path / "a.xlsx", silent)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for name in ("Compare A", "Simulation A", "Chart data"):
        text = " | ".join(str(cell) for row in book[name].values for cell in row)
        assert not re.findall(r"(?<![\w(])(?:[STWQ]|PB|E?MB|cv|ΔTC|\dx)\b", text)


def test_a_replay_leads_with_service_and_compares_cost_only_like_with_like():
    def table(**settings) -> Table:
        own = {"A": {"current_level": 25}}
        project = samples.project({"A": SALES["A"]}, own, review_period=4, **settings)
        return catalogue_tables(run_replay(project))[0]

    targeted = table(fill_rate=0.99)
    ours, current = column(targeted, "Served")[:2]
    headline, details = targeted.note.split("\n")
    assert ours > current + 0.1
    assert re.search(f"served {ours:.1%} .* your current level, {current:.1%} with", headline)
    assert "cost" not in headline
    assert "than your current level" not in details
    assert [c.label for c in targeted.columns][1:6] == [
        *("Served", "Promised", "Mean stock", "Rented", "Cost without shortage")
    ]
    assert re.search(r"Counting shortage, it cost \d+% less than your current", table().note)


def test_service_is_alike_by_what_goes_short():
    assert same_service(0.80, 0.805)
    assert not same_service(0.99, 0.995)
