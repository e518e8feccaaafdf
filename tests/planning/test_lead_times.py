"""Lead times from purchase receipts."""

import pytest

from core.planning.lead_times import ObservedLeadTimes
from core.project.periods import days_in
from tests.importing.test_receipts import orders, read


def test_an_order_counts_once_however_many_lines_it_has():
    receipts = read(orders(*((1, f"K{n}", "S", 2) for n in range(9)), (2, "K0", "S", 4)))
    found = ObservedLeadTimes(receipts, 1).of("K0")
    assert (found.basis, found.orders) == ("all", 2)
    assert dict(found.lead_time.pairs) == pytest.approx({2: 0.5, 4: 0.5})


def test_the_items_own_orders_then_its_suppliers_then_everyones():
    rows = [(n, "A", "S", 2) for n in range(5)] + [(5, "B", "S", 8), (6, "C", "T", 30)]
    seen = ObservedLeadTimes(read(orders(*rows)), 1)
    found = {item: seen.of(item) for item in ("A", "B", "C", "A @ N")} | {"D": seen.of("D", "s")}
    assert {item: (own.basis, own.orders) for item, own in found.items()} == {
        "A": ("item", 5), "B": ("supplier", 6), "C": ("all", 7), "D": ("supplier", 6),
        "A @ N": ("item", 5),
    }  # fmt: skip


@pytest.mark.parametrize(
    ("period", "per_year", "length"),
    [("day", 365, 1), ("working day", 260, 1.4), ("week", 52, 7), ("month", 12, 30.4375)],
)
def test_periods_keep_the_mean(period, per_year, length):
    receipts = read(orders((1, "A", "S", 3), (2, "A", "S", 10), (3, "A", "S", 47)))
    chances = ObservedLeadTimes(receipts, days_in(period, per_year)).of("A").lead_time.pairs
    assert all(isinstance(time, int) for time, _ in chances)
    assert sum(chance for _, chance in chances) == pytest.approx(1)
    assert sum(time * chance for time, chance in chances) == pytest.approx(20 / length)


def test_the_lines_of_an_order_weigh_by_their_quantity():
    text = (
        "PO,Item,Ordered,Received,Qty\n1,A,2025-06-01,2025-06-08,68\n1,A,2025-06-01,2025-06-29,2\n"
    )
    text += "2,A,2025-06-01,2025-06-04,\n2,A,2025-06-01,2025-06-06,900\n"
    found = dict(ObservedLeadTimes(read(text), 1).of("A").lead_time.pairs)
    assert found == pytest.approx({7: 34 / 70, 28: 1 / 70, 3: 0.25, 5: 0.25})


@pytest.mark.parametrize(("count", "basis"), [(6, "item"), (2, "supplier")])
def test_only_the_present_supplier_counts(count, basis):
    rows = [(n, "A", "Far", 60) for n in range(18)] + [(n, "A", "Near", 5) for n in range(count)]
    seen = ObservedLeadTimes(read(orders(*rows)), 1)
    for found in (seen.of("A"), seen.of("A", "NEAR")):
        assert (dict(found.lead_time.pairs), found.basis) == ({5: pytest.approx(1)}, basis)
    assert dict(seen.of("A", "Far").lead_time.pairs) == {60: pytest.approx(1)}
