"""The commands, with the names and keys that scripts rely on."""

import json
import subprocess
import sys

import openpyxl
import pytest

from main import main
from tests import samples
from tests.conftest import ROOT
from tests.model import plain
from tests.samples import exact_policy

MEASURES = {
    *("order_up_to", "review_period", "on_hand", "over_storage", "shortage_per_cycle"),
    *("stockout_probability", "fill_rate", "total_cost"),
}
PAPER = "--demand 0:0.2,1:0.2,2:0.2,4:0.2,6:0.2"
DEMAND = {"00123": samples.sales(1), "ข้าว": samples.sales(2), "idle": [0] * 60}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples.demand_file(tmp_path / "demand.csv", DEMAND)

    def run(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in line else out

    return run


def test_solve_prices_the_papers_example(run):
    found = run(f"solve {PAPER} --order-up-to 42 --review-period 4 --model pb --json")
    assert found["on_hand"] == pytest.approx(34.46, abs=0.005)
    assert set(found) >= MEASURES
    assert "34.46" in run(f"solve {PAPER} --order-up-to 42 --review-period 4")


def test_solve_finds_the_cheapest_policy(run):
    found = run(f"solve {PAPER} --capacity 15 --overflow-cost 0.0476 --review-period 2-5 --json")
    given = (plain.PAPER_DEMAND, plain.PAPER_COSTS, 15)
    best = min((exact_policy(*given, s, t)[0], t, s) for t in range(2, 6) for s in range(49))
    assert (found["total_cost"], found["review_period"], found["order_up_to"]) == pytest.approx(
        best
    )
    assert {"end_on_hand", "end_backlog", "orders_per_period"} <= set(found)


def test_simulate_is_seeded_and_covers_the_true_cost(run):
    line = f"simulate {PAPER} --order-up-to 20 --review-period 4 --periods 200000 --json --seed"
    found = run(f"{line} 1")
    assert found == run(f"{line} 1") != run(f"{line} 2")
    assert set(found) >= MEASURES | {"paper_total_cost"}
    cost = exact_policy(plain.PAPER_DEMAND, plain.PAPER_COSTS, 1e9, 20, 4)[0]
    assert abs(found["total_cost"] - cost) < 1.5 * found["half_width"]["total_cost"] < 0.1


def test_inspect(run):
    found = run("inspect demand.csv --json")
    assert (found["period"], found["first_date"], found["last_date"]) == (
        "day",
        "2025-01-06",
        "2025-03-06",
    )
    sums = {
        item["item"]: (item["positive"], item["negative"], item["demand"])
        for item in found["items"]
    }
    assert sums == {item: (sum(sales), 0, sum(sales)) for item, sales in DEMAND.items()}
    assert "00123" in run("inspect demand.csv")


def test_plan_lists_every_item_once_and_writes_a_workbook(run, tmp_path):
    samples.write_csv(tmp_path / "items.csv", [("item", "on_hand", "capacity"), ("00123", 4, 20)])
    found = run("plan demand.csv --items items.csv --out plan.xlsx --json")
    first, second = found["items"]
    assert set(first) >= MEASURES
    assert (first["item"], first["capacity"], first["order_quantity"]) == (
        "00123",
        20,
        first["order_up_to"] - 4,
    )
    assert second["capacity"] is None
    assert "order_quantity" not in second
    assert [entry["item"] for entry in found["skipped"]] == ["idle"]
    assert any("paper's example defaults" in note for note in found["notes"])
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx").active["A3"].value == "ข้าว"


def test_shared_space_adds_its_keys(run):
    found = run("plan demand.csv --warehouse-space 20 --json")
    assert sum(item["capacity"] for item in found["items"]) <= 20
    assert found["space_price"] > 0
    assert 0 < found["lower_bound"] <= sum(item["total_cost"] for item in found["items"]) + 1e-9


def test_a_project_gives_the_same_plan_without_its_files(run, tmp_path):
    first = run("plan demand.csv --capacity 12 --save-project week.stplan --json")
    (tmp_path / "demand.csv").unlink()
    assert run("plan week.stplan --json") == first
    assert run("plan week.stplan --capacity 5 --json")["items"][0]["capacity"] == 5


def test_compare_and_replay(run, tmp_path):
    found = run("compare demand.csv --item 00123 --capacity 20 --periods 20000 --out c.xlsx --json")
    assert list(found["models"]) == ["exact", "pb", "emb", "mb"]
    assert {cell["overflow_ratio"] for cell in found["sweep"]} == set(range(2, 11))
    assert min(found["models"].values(), key=lambda m: m["true_cost"]) is found["models"]["exact"]
    found = run("replay demand.csv --item 00123 --out r.xlsx --json")
    assert (list(found["policies"]), found["periods"]) == (["recommended", "normal", "paper"], 30)
    assert openpyxl.load_workbook(tmp_path / "c.xlsx").sheetnames[0] == "Compare 00123"
    assert openpyxl.load_workbook(tmp_path / "r.xlsx").sheetnames[0] == "Replay"
    assert "Textbook normal formula" in run("replay demand.csv")


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("solve --demand 0:0.5,1:0.4", "--demand"),
        (f"solve {PAPER} --holding-cost -1", "--holding-cost"),
        (f"solve {PAPER} --holding-cost nan", "--holding-cost"),
        (f"solve {PAPER} --overflow-cost 0.001", "--overflow-cost"),
        (f"solve {PAPER} --order-up-to 5", "--review-period"),
        (f"solve {PAPER} --review-period 1-99999", "--review-period"),
        (f"solve {PAPER} --lead-time 1e9", "--lead-time"),
        (f"simulate {PAPER} --review-period 4", "--order-up-to"),
        (f"simulate {PAPER} --order-up-to 5 --review-period 4 --periods 1e15", "--periods"),
        ("plan", "--example"),
        ("plan missing.csv", "missing.csv"),
        ("plan missing.stplan", "missing.stplan"),
        ("plan demand.csv --out demand.csv", "--out"),
        ("plan demand.csv --out nowhere/plan.xlsx", "--out"),
        ("plan demand.csv --item-column nothing", "--item-column"),
        ("plan demand.csv --items demand.csv --items-item-column nothing", "--items-item-column"),
        ("plan demand.csv --capacity=", "--capacity"),
        ("compare demand.csv", "--item"),
        ("compare demand.csv --item nothing", "nothing"),
        ("plna", "invalid choice"),
    ],
)
def test_bad_input_exits_2_and_names_what_settles_it(run, line, named):
    assert named in run(line, status=2)


def test_a_question_lists_its_answers(run, tmp_path):
    lines = [("A", day, 1) for day in ("01/02/2025", "03/04/2025", "05/01/2025", "02/06/2025")]
    samples.write_csv(tmp_path / "unsure.csv", [("item", "date", "quantity"), *lines])
    assert "--date-order dmy" in run("inspect unsure.csv", status=2)
    assert run("inspect unsure.csv --date-order dmy --json")["last_date"] == "2025-06-02"


@pytest.mark.parametrize(
    ("line", "absent"), [(f"solve {PAPER}", "pandas"), ("plan demand.csv --out p.xlsx", "PySide6")]
)
def test_commands_load_only_what_they_need_in_any_code_page(run, line, absent, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    code = f"import main, sys; sys.exit(main.main({line.split()}) or {absent!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_cancelled_bulk_orders_do_not_inflate_s(shared_data, run, tmp_path):
    with (shared_data / "online_retail.csv").open(encoding="utf-8", errors="replace") as file:
        header, *lines = (
            line for n, line in enumerate(file) if not n or "23166" in line or "23843" in line
        )
    (tmp_path / "bulk.csv").write_text("".join([header, *lines]), encoding="utf-8")
    found = run("plan bulk.csv --item-column StockCode --period day --json")
    assert {item["item"]: item["order_up_to"] for item in found["items"]}["23166"] < 1000
    assert "23843" in [entry["item"] for entry in found["skipped"]]


def test_plan_gives_the_forecast_and_a_shared_target(run):
    found = run(
        "plan demand.csv --fill-rate 95% --fill-rate-scope catalogue --replan-every 28 --json"
    )
    (shared,) = found["shared_targets"]
    assert (shared["abc_class"], shared["target"]) == (None, 0.95)
    assert shared["fill_rate"] == pytest.approx(0.95, abs=0.005)
    for item in found["items"]:
        assert item["forecast"] + item["safety_stock"] == pytest.approx(item["order_up_to"])
        assert item["why"].startswith("Sells about")
        assert item["hold"] is None
    assert run("replay demand.csv --replan-every 10 --json")["replan_every"] == 10


@pytest.mark.parametrize(
    ("numbers", "said"),
    [
        ("--reorder-point 8 --order-up-to 30", ("min-max", 8, 30, None)),
        (
            "--policy fixed-lot --reorder-point 8 --lot-size 12 --unmet lost",
            ("fixed-lot", 8, 20, 12),
        ),
        ("--order-up-to 14 --unmet lost", ("order-up-to", None, 14, None)),
    ],
)
def test_solve_and_simulate_agree_on_a_given_policy(run, numbers, said):
    line = f"{PAPER} {numbers} --review-period 2 --capacity 12 --json"
    priced, simulated = run(f"solve {line}"), run(f"simulate {line} --periods 300000")
    for found in (priced, simulated):
        assert tuple(map(found.get, ("policy", "reorder_point", "order_up_to", "lot_size"))) == said
    gap = abs(priced["total_cost"] - simulated["total_cost"])
    assert gap < 2 * simulated["half_width"]["total_cost"]


@pytest.mark.parametrize("command", ["solve", "simulate"])
@pytest.mark.parametrize(
    ("numbers", "option"),
    [
        ("--reorder-point 9 --order-up-to 9", "reorder-point"),
        ("--reorder-point 3 --lot-size 0", "lot-size"),
        ("--lot-size 5", "reorder-point"),
        ("--reorder-point 3", "order-up-to"),
        ("--policy min-max --order-up-to 9", "reorder-point"),
        ("--policy fixed-lot --reorder-point 3", "lot-size"),
        ("--policy min-max --reorder-point 3 --lot-size 4", "policy"),
        ("--reorder-point 3 --lot-size 4 --order-up-to 9", "order-up-to"),
        ("--reorder-point 3 --lot-size 10 --pack-size 4", "lot-size"),
        ("--reorder-point 3 --order-up-to 9 --minimum-order 12", "reorder-point"),
        ("--reorder-point 3 --order-up-to 9 --model pb", "model"),
    ],
)
def test_an_impossible_policy_names_its_option(run, command, numbers, option):
    assert f"(option --{option})" in run(f"{command} {PAPER} --review-period 4 {numbers}", 2)
