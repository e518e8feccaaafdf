"""Min-max, fixed lots and lost sales, from the settings to the order, the sheet and the replay."""

import numpy as np
import pytest

from core.errors import InputError
from core.evaluation.item_analysis import compare_policies, try_policy
from core.evaluation.replay.run import run_replay
from core.evaluation.service_curve import service_curve
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from core.report.order_content import arithmetic
from core.report.plan_content import recommendations, sentence, summary
from tests import samples

SALES = {"A": samples.sales(1), "B": samples.sales(2, mean=9), "C": samples.sales(3, mean=0.4)}
DEAR_ORDERS = {"order_cost": 12, "review_period": 7, "lead_time": 3}


def planned(values=None, **settings):
    return make_plan(samples.project(SALES, values, **(DEAR_ORDERS | settings)))


def test_the_saving_is_against_the_plain_plan():
    plain, best = planned(), planned(policy="best")
    for before, after in zip(plain.rows, best.rows, strict=True):
        assert after.solution.order_up_to_cost == pytest.approx(before.measures.total_cost)
        assert after.measures.total_cost < 0.99 * before.measures.total_cost
    saved = plain.total("total_cost") - best.total("total_cost")
    assert best.saving == pytest.approx(saved)
    assert "Saving against order-up-to" in [row[0] for row in summary(best).rows]


def test_free_orders_keep_the_simplest_policy():
    assert {row.measures.policy for row in planned(policy="best", order_cost=0).rows} == {
        "order-up-to"
    }


def test_an_item_has_its_own_policy_and_an_unreadable_one_falls_back():
    values = {"A": {"policy": "Fixed Lot", "unmet": "LOST"}, "B": {"policy": "FIFO"}}
    plan = planned(values, policy="min-max")
    assert [row.measures.policy for row in plan.rows] == ["fixed-lot", "min-max", "min-max"]
    assert [row.terms.lost for row in plan.rows] == [True, False, False]
    assert "FIFO" in " ".join(plan.row("B").notes)


@pytest.mark.parametrize("policy", ["min-max", "fixed-lot"])
@pytest.mark.parametrize("unmet", ["backlog", "lost"])
@pytest.mark.parametrize("model", ["empirical", "adaptive"])
def test_orders_in_packs_cost_what_is_promised(policy, unmet, model):
    values = {"A": {"pack_size": 24, "minimum_order": 100}}
    plan = planned(values, policy=policy, unmet=unmet, demand_model=model, capacity=60)
    row = plan.row("A")
    assert row.measures.order_up_to - row.measures.reorder_point >= 120
    run = try_policy(plan.catalogue, row, periods=400_000).estimates
    assert row.measures.total_cost == pytest.approx(run["total_cost"].value, rel=0.015)
    assert row.measures.fill_rate == pytest.approx(run["fill_rate"].value, abs=0.003)


@pytest.mark.parametrize("policy", ["min-max", "fixed-lot"])
def test_todays_order_follows_the_policy(policy):
    measures = planned(policy=policy).row("A").measures
    point, top = measures.reorder_point, measures.order_up_to
    for position in (point + 1, point, 0, -3 * top):
        orders = list_orders(planned({"A": {"on_hand": position}}, policy=policy))
        wanted = 0
        while position + wanted <= point:
            wanted += measures.lot_size or top - position
        assert orders.by_item["A"].quantity == wanted
        assert "minimum" in arithmetic(orders.plan.row("A"), orders.by_item["A"])


def test_the_sheet_has_min_and_max_and_the_rule_in_words():
    plan = planned({"B": {"policy": "order-up-to"}}, policy="min-max")
    table = recommendations(list_orders(plan))
    first, second, _ = (
        dict(zip([c.label for c in table.columns], r, strict=True)) for r in table.rows
    )
    point, top = plan.row("A").measures.reorder_point, plan.row("A").measures.order_up_to
    rule = f"Each week, if {point:g} or fewer are on hand and on order, order up to {top:g}."
    assert (first["Min"], first["Max"], first["Rule"]) == (point, top, rule)
    assert second["Min"] == second["Max"] - 1
    assert sentence(plan.row("A"), plan.catalogue.words).startswith(rule)


@pytest.mark.parametrize("unmet", ["backlog", "lost"])
def test_the_comparison_of_policies_agrees_with_the_plan(unmet):
    plan = planned(policy="fixed-lot", unmet=unmet, demand_model="adaptive")
    found = compare_policies(plan.catalogue, plan.row("B"))
    assert list(found) == ["order-up-to", "min-max", "fixed-lot"]
    assert found["fixed-lot"].measures == plan.row("B").measures


@pytest.mark.parametrize("scope", ["item", "catalogue"])
def test_a_target_is_kept_under_any_policy(scope):
    plan = planned(policy="best", unmet="lost", fill_rate="90%", fill_rate_scope=scope)
    assert 0.9 <= plan.fill_rate < 0.93
    assert all(pool.expected == pytest.approx(plan.fill_rate) for pool in plan.pools.values())
    for target, found in service_curve(plan.catalogue, plan.row("A")).items():
        assert found.measures.fill_rate >= target - 1e-9


@pytest.mark.parametrize(
    ("settings", "option"),
    [
        ({"model": "pb", "unmet": "lost"}, "model"),
        ({"model": "mb", "policy": "min-max"}, "model"),
        ({"warehouse_space": 100, "policy": "best"}, "policy"),
    ],
)
def test_what_cannot_be_combined_is_refused(settings, option):
    with pytest.raises(InputError, match="only") as refusal:
        planned(**settings)
    assert refusal.value.option == option


def test_a_shared_warehouse_takes_lost_sales():
    plan = planned(warehouse_space=80, unmet="lost")
    assert sum(row.capacity for row in plan.rows) <= 80
    assert plan.split.total_cost == pytest.approx(plan.total("total_cost"))
    assert plan.split.lower_bound is None


@pytest.mark.parametrize("policy", ["min-max", "fixed-lot"])
@pytest.mark.parametrize("lost", [False, True])
def test_the_replay_moves_stock_as_a_plain_loop_does(policy, lost):
    sales = [*samples.sales(4, 60), *samples.sales(5, 60, mean=6)]
    settings = {"policy": policy, "unmet": "lost" if lost else "backlog", "replan_every": 60}
    project = samples.project({"A": sales}, lead_time=0, review_period=2, order_cost=1, **settings)
    rule = make_plan(samples.project({"A": sales[:60]}, **project_texts(project))).rows[0].measures
    stock, path = rule.order_up_to, []
    for day, asked in enumerate(sales[60:]):
        while day % 2 == 0 and stock <= rule.reorder_point:
            stock += rule.lot_size or rule.order_up_to - stock
        path.append(stock)
        stock = max(stock - asked, 0) if lost else stock - asked
    np.testing.assert_array_equal(run_replay(project).played["recommended"].net_stock[:, 0], path)


def project_texts(project):
    return {name: entry.text for name, entry in project.settings.own.items()}
