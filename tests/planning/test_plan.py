"""A catalogue's plan: which values apply, what is skipped, and what is said."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from core.errors import Cancelled
from core.model.problem import Costs
from core.planning.catalogue import Catalogue
from core.planning.changes import Change, changes_between
from core.planning.plan import make_plan, plan_item
from core.project.entries import texts_of
from core.project.fields import item_entries
from core.project.tables import ItemTable, ReceiptTable
from tests import samples
from tests.samples import exact_policy

A, B, C = samples.sales(1), samples.sales(2, mean=0.6), samples.sales(3, mean=1.5)
COSTS = Costs(0.2, 0.0119, 8, 0.0238)


def brute_force(history, reviews, costs=COSTS, capacity=math.inf, target=0):
    """(cost, T, S) of the cheapest policy, from plain sums."""
    found = []
    for review, level in itertools.product(reviews, range(60)):
        cost, fill_rate = exact_policy(samples.pairs(history), costs, capacity, level, review)
        if fill_rate >= target:
            found.append((cost, review, level))
    return min(found)


def policy(row):
    return row.measures.total_cost, row.measures.review_period, row.measures.order_up_to


def test_each_item_gets_its_cheapest_policy_on_its_own_values():
    values = {"B": {"shortage_cost": 1, "capacity": 3, "review_period": "5"}}
    plan = make_plan(samples.project({"A": A, "B": B}, values, capacity=15, review_period="2-4"))
    assert policy(plan.row("A")) == pytest.approx(brute_force(A, (2, 3, 4), capacity=15))
    assert policy(plan.row("B")) == pytest.approx(
        brute_force(B, [5], replace(COSTS, shortage=1), 3)
    )


def test_a_fill_rate_target_gives_the_cheapest_policy_that_reaches_it():
    demand = {"A": [10 * units for units in A], "B": B, "C": C}
    targets = "A:99%,B:95%,C:80%"
    plan = make_plan(
        samples.project(demand, {"C": {"fill_rate": 0.9}}, fill_rate=targets, review_period="2-4")
    )
    assert [row.terms.fill_rate for row in plan.rows] == [0.99, 0.8, 0.9]
    expected = brute_force(C, (2, 3, 4), replace(COSTS, shortage=0), target=0.9)
    assert policy(plan.row("C")) == pytest.approx(expected)


def test_the_implied_shortage_cost_leads_to_the_same_level():
    row = make_plan(samples.project({"A": A}, fill_rate="97%", review_period=5)).row("A")
    costs = replace(COSTS, shortage=row.solution.implied_shortage_cost)
    assert brute_force(A, [5], costs)[2] == row.measures.order_up_to


def test_an_item_that_cannot_be_planned_is_listed_and_stops_no_other():
    demand = {"good": A, "idle": [0] * 60, "unknown": [np.nan] * 60, "bad": B, "cheap rent": C}
    values = {"bad": {"lead_time": "soon"}, "cheap rent": {"overflow_cost": 0.001}, "stray": {}}
    plan = make_plan(samples.project(demand, values))
    assert [row.item for row in plan.rows] == ["good"]
    reasons = ["no demand", "unknown", "Lead time", "below the holding", "not in the demand"]
    assert list(plan.skipped) == ["idle", "unknown", "bad", "cheap rent", "stray"]
    assert all(part in why for part, why in zip(reasons, plan.skipped.values(), strict=True))
    assert any("not in the item sheet: good, idle, unknown" in note for note in plan.notes)


def test_unknown_periods_are_not_zeros():
    rows = make_plan(samples.project({"whole": A + A, "gaps": A + [np.nan] * 60})).rows
    assert policy(rows[1]) == pytest.approx(policy(rows[0]))


@pytest.mark.parametrize(("period", "periods"), [("day", 365), ("week", 52)])
def test_holding_cost_from_unit_cost_and_a_yearly_percentage(period, periods):
    values = {
        "A": {"unit_cost": 40},
        "B": {"unit_cost": 40, "holding_cost": 1},
        "C": {"unit_cost": 0},
    }
    project = samples.project({"A": A, "B": B, "C": C}, values, period, holding_rate="25%")
    rows = make_plan(project).rows
    assert [row.terms.costs.holding for row in rows] == pytest.approx([10 / periods, 1, 0.0119])
    assert rows[0].terms.costs.overflow == pytest.approx(20 / periods)
    assert any("No unit cost" in note for note in rows[2].notes)


def test_an_edit_comes_before_the_stock_file_and_that_before_the_item_sheet():
    project = samples.project({"A": A}, {"A": {"on_hand": 1, "on_order": 1, "backlog": 1}})
    stock = ItemTable(item_entries({"A": {"on_hand": "2", "on_order": "2"}}), project.items.reading)
    edited = replace(project, stock=stock).with_overrides([("A", "on_hand", "3")])
    assert texts_of(edited.values_of("A").own) == {"on_hand": "3", "on_order": "2", "backlog": "1"}
    assert edited.with_overrides([("A", "on_hand", "")]).overrides == {}


def test_receipts_give_lead_times_unless_the_item_has_its_own():
    project = samples.project({"A": A, "B": B}, {"B": {"lead_time": 2}}, lead_time=30)
    zeros, days = np.zeros(6, dtype=np.int64), np.array([4, 4, 4, 8, 8, 8])
    receipts = ReceiptTable(
        ("A",),
        ("Z",),
        zeros,
        zeros,
        np.arange(6),
        days,
        np.ones(6),
        {"A": "Z"},
        project.items.reading,
    )
    first, second = make_plan(replace(project, receipts=receipts)).rows
    assert (first.terms.lead_time.mean, second.terms.lead_time.mean) == pytest.approx((6, 2))
    assert (first.terms.lead_time_source, first.terms.supplier) == ("6 orders of this item", "Z")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"order_cost": 500}, "edge of the range"),
        ({"shortage_cost": 0.001}, "Not stocking"),
        ({"model": "pb", "review_period": 2}, "assumption does not hold"),
        ({"holding_cost": 0}, "Holding costs nothing"),
    ],
)
def test_an_unusual_policy_says_so(settings, said):
    assert said in " ".join(make_plan(samples.project({"A": A}, **settings)).row("A").notes)


def test_only_defaults_in_use_are_named():
    plan = make_plan(
        samples.project({"A": A}, {"A": {"lead_time": 2}}, order_cost=1, fill_rate=0.9)
    )
    assert plan.paper_defaults == ("holding_cost",)


def test_a_suppliers_common_period_is_the_cheapest_for_all_its_items():
    values = {"A": {"supplier": "Z"}, "B": {"supplier": "z"}, "C": {"supplier": "Other"}}
    reviews = (2, 4, 6)
    project = samples.project(
        {"A": A, "B": B, "C": C}, values, shared_review="yes", review_period="2,4,6"
    )
    plan = make_plan(project)
    cost, review = min((brute_force(A, [t])[0] + brute_force(B, [t])[0], t) for t in reviews)
    separate = brute_force(A, reviews)[0] + brute_force(B, reviews)[0]
    (group,) = plan.shared
    assert (group.review, group.cost, group.separate_cost) == pytest.approx(
        (review, cost, separate)
    )
    assert cost > separate
    assert [row.measures.review_period for row in plan.rows[:2]] == [review, review]
    assert policy(plan.row("C")) == pytest.approx(brute_force(C, reviews))


@pytest.mark.parametrize("demand_model", ["empirical", "adaptive"])
def test_a_shared_warehouse_is_never_exceeded_and_own_capacity_is_kept(demand_model):
    values = {
        "A": {"volume": 2, "supplier": "Z"},
        "B": {"volume": 1, "supplier": "Z"},
        "C": {"capacity": 5, "volume": 3},
    }
    settings = {"warehouse_space": 40, "capacity": 999, "shared_review": "yes", "fill_rate": 0.98}
    project = samples.project(
        {"A": A, "B": B, "C": C}, values, demand_model=demand_model, **settings
    )
    plan = make_plan(project)
    assert plan.row("C").capacity == 5
    assert sum(row.capacity * row.terms.volume for row in plan.rows) <= 40
    assert all(row.measures.fill_rate >= 0.98 - 1e-9 for row in plan.rows)
    assert policy(plan_item(Catalogue(project), "A")) == policy(plan.row("A"))


def test_an_item_without_a_volume_cannot_share_pallets():
    project = samples.project(
        {"A": A, "B": B}, {"A": {"volume": 0.1}}, warehouse_space=2, space_unit="pallets"
    )
    assert "no volume" in make_plan(project).skipped["B"]


def test_one_item_planned_alone_is_as_in_the_catalogue():
    project = samples.project({"A": A, "B": B}, demand_model="adaptive", capacity=12)
    alone = plan_item(Catalogue(project), "A")
    assert policy(alone) == pytest.approx(policy(make_plan(project).row("A")))


def test_planning_can_be_cancelled():
    def progress(activity, done, total):
        if activity == "Planning":
            raise Cancelled

    with pytest.raises(Cancelled):
        make_plan(samples.project({"A": A}), progress)


def test_changes_list_new_gone_and_moved_items():
    def plan(demand):
        return make_plan(samples.project(demand, lead_time=1, review_period=2))

    old = plan({"same": [1] * 9, "moved": [1] * 9, "gone": [1] * 9})
    new = plan({"same": [1] * 9, "moved": [2] * 9, "new": [3] * 9})
    assert changes_between(old, new) == [
        Change("moved", (3, 2), (6, 2)),
        Change("new", None, (9, 2)),
        Change("gone", (3, 2), None),
    ]


def test_rent_is_held_against_each_items_own_holding_cost():
    project = samples.project(
        {"A": A, "B": B}, {"A": {"holding_cost": 0.002}}, capacity=5, overflow_cost=0.005
    )
    plan = make_plan(project)
    assert (list(plan.by_item), list(plan.skipped)) == (["A"], ["B"])


def test_a_shared_period_at_the_edge_says_so():
    values = {"A": {"supplier": "Z"}, "B": {"supplier": "Z"}}
    plan = make_plan(samples.project({"A": A, "B": B}, values, shared_review="yes", order_cost=200))
    assert "edge of the range" in " ".join(plan.row("A").notes)


def test_a_spike_that_adaptive_demand_cuts_is_named():
    project = samples.project({"A": [4, 6] * 15 + [900] + [4, 6] * 15}, demand_model="adaptive")
    assert "one-off around 2025-02-05 (900 in a day)" in make_plan(project).row("A").hold


def test_what_was_learned_is_passed_on_until_the_history_changes():
    project = samples.project({"A": A}, demand_model="adaptive")
    first = Catalogue(project)
    plain = Catalogue(project.with_setting("demand_model", "empirical"), earlier=first.learned)
    dearer = Catalogue(project.with_setting("order_cost", "9"), earlier=plain.learned)
    assert plain.forecast is None
    assert dearer.forecast is first.forecast
    other = Catalogue(samples.project({"A": B}, demand_model="adaptive"), earlier=first.learned)
    assert other.forecast.history.demand.tolist() == [B]
    assert other.profiles[0].mean == pytest.approx(sum(B) / len(B))
