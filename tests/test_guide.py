"""The guide's worked examples say what the program does."""

from core.importing.example import example_project
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from tests.conftest import ROOT


def test_the_worked_examples_are_true():
    guide = " ".join((ROOT / "resources" / "guide.md").read_text(encoding="utf-8").split())
    project = example_project().with_setting("demand_model", "empirical")
    orders = list_orders(make_plan(project))
    row, order = orders.plan.row("00105"), orders.by_item["00105"]
    (down, down_cost), (up, up_cost) = order.choices
    split = make_plan(project.with_setting("warehouse_space", "6000")).split
    said = (
        f"S = {row.measures.order_up_to:g} and {order.stock.on_hand:g} on hand",
        f"needs {order.need:g}, and it comes in packs of {row.terms.pack_size:g}",
        f"{down_cost:.2f} with {down:g} and {up_cost:.2f} with {up:g}",
        f"the order is {order.quantity:g}",
        f"costs {split.total_cost:.1f} a day, against {split.proportional_cost:.1f}",
        f"About {round(split.rented_space, -1):g} units",
        f"worth {split.price:.3f} a day",
    )
    assert [text for text in said if text not in guide] == []
    shared = make_plan(project.with_setting("shared_review", "yes")).shared
    assert all(group.cost < 1.01 * group.separate_cost for group in shared)
