"""Every speed target, each as a ratio to a baseline that is measured in the same run.

    python -m tests.benchmarks.speed path/to/online_retail.csv path/to/vn2_sales.csv

Peak memory is measured on Linux and macOS only.
"""

import compileall
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks import engine

ROOT = Path(__file__).resolve().parents[2]
COPIES = 10
PATIENCE_SECONDS = 0.1
PLAN = ("--capacity", "105", "--review-period", "1-30")
BEYOND_THE_PAPER = ("--policy best", "--unmet lost")
TARGET = "--review-period 7 --lead-time 14 --fill-rate 95% --fill-rate-scope"
WEEKLY = "--lead-time 2 --review-period 1 --order-cost 0 --holding-cost 0.2 --shortage-cost 1.2"
SIMULATE = "simulate --demand 0:0.2,1:0.2,2:0.2,4:0.2,6:0.2 --order-up-to 22 --review-period 4"
DRAW = "import numpy; numpy.random.default_rng(0).choice([0, 1, 2, 4, 6], {}, p=[0.2] * 5)"


def process(*words):
    """Seconds and peak megabytes of one Python process."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    child = subprocess.Popen(
        [sys.executable, *map(str, words)], cwd=ROOT, stdout=quiet, stderr=quiet
    )
    megabytes = math.nan
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if child.wait():
        sys.exit(f"Failed: {words}")
    return time.perf_counter() - start, megabytes


def best_of(rounds, **commands):
    """The fastest run of each command. They take turns, so that a busy spell slows them all."""
    runs = [{name: process(*words) for name, words in commands.items()} for _ in range(rounds)]
    return {name: min(run[name] for run in runs) for name in commands}


def multiply_items(source, target):
    """Every line ten times, under ten item codes."""
    with (
        source.open(newline="", encoding="utf-8") as lines,
        target.open("w", newline="", encoding="utf-8") as out,
    ):
        reader, writer = csv.reader(lines), csv.writer(out)
        writer.writerow(header := next(reader))
        at = header.index("StockCode")
        for row in reader:
            writer.writerows([*row[:at], f"{row[at]}-{n}", *row[at + 1 :]] for n in range(COPIES))


def plan_rows(path, large, out):
    def plan(file, model, *more):
        return ("main.py", "plan", file, "--demand-model", model, "--out", out, *PLAN, *more)

    for model, target in (("empirical", 5), ("adaptive", 10)):
        shared = plan(path, model, "--warehouse-space", 200_000)
        beyond = {words: plan(path, model, *words.split()) for words in BEYOND_THE_PAPER}
        read = ("-c", engine.READ_AS_TEXT, path)
        runs = best_of(3, read=read, plan=plan(path, model), split=shared, **beyond)
        (seconds, megabytes), larger = runs["plan"], process(*plan(large, model))
        yield (
            f"plan, {model} ({seconds:.1f} s) / pandas reads the file",
            seconds / runs["read"][0],
            target,
        )
        yield "  its memory, MB", megabytes, 700
        yield "  with ten times the items / that", larger[0] / seconds, 11
        yield "  its memory, MB", larger[1], 3000
        yield "  with a shared warehouse / without", runs["split"][0] / seconds, 4
        for words in BEYOND_THE_PAPER:
            yield f"  with {words} / without", runs[words][0] / seconds, 3
            yield "  its memory, MB", runs[words][1], 1000


def stock_rows(path, folder):
    """Every item has stock and, in the second job, an open order with a date."""
    with path.open(newline="", encoding="utf-8") as lines:
        items = sorted({row["StockCode"].strip() for row in csv.DictReader(lines)})
    stock, orders = folder / "stock.csv", folder / "orders.csv"
    stock.write_text("item,on_hand\n" + "".join(f"{i},{n % 200}\n" for n, i in enumerate(items)))
    due = (f"{item},{1 + n % 50},2011-12-{10 + n % 21}\n" for n, item in enumerate(items))
    orders.write_text("item,quantity,due_date\n" + "".join(due))
    plan = ("main.py", "plan", path, "--out", folder / "plan.xlsx", "--today", "2011-12-10")
    plan += ("--lead-time", "2w", "--review-period", "1w", "--fill-rate", "95%")
    stocked = (*plan, "--stock", stock)
    runs = best_of(3, plain=plan, stocked=stocked, dated=(*stocked, "--open-orders", orders))
    yield (
        "weekly plan with stock for every item / without",
        runs["stocked"][0] / runs["plain"][0],
        1.5,
    )
    yield "  and a dated open order for each / without", runs["dated"][0] / runs["plain"][0], 1.5


def item_sheet(path, target):
    """Every item with its own lead time of 3 to 60 days, unit cost and stock."""
    with path.open(newline="", encoding="utf-8") as lines:
        items = sorted({row["StockCode"].strip() for row in csv.DictReader(lines)})
    rows = (f"{i},{3 + 7 * n % 58},{1 + n % 23},{n % 200}\n" for n, i in enumerate(items))
    target.write_text("item,lead_time,unit_cost,on_hand\n" + "".join(rows))
    return target


def buyers_rows(path, large, folder):
    def weekly(file, *more):
        out = ("--out", folder / "plan.xlsx", "--today", "2011-12-10")
        return ("main.py", "plan", file, *out, "--review-period", "1w", "--fill-rate", "95%", *more)

    costs = ("--holding-rate", "25%", "--order-cost", "10", "--items")
    own = weekly(path, *costs, item_sheet(path, folder / "items.csv"))
    runs = best_of(
        3,
        read=("-c", engine.READ_AS_TEXT, path),
        own=own,
        long=weekly(path, "--lead-time", "180d"),
        shared=(*own, "--warehouse-space", 200_000),
        adaptive=("main.py", "plan", path, "--out", folder / "plan.xlsx", *PLAN),
    )
    seconds = {name: run[0] for name, run in runs.items()}
    yield (
        f"weekly, own lead times, costs and stock ({seconds['own']:.1f} s) / pandas",
        seconds["own"] / seconds["read"],
        12,
    )
    yield "weekly, with a lead time of 180 days / pandas", seconds["long"] / seconds["read"], 12
    yield "the first with a shared warehouse / pandas", seconds["shared"] / seconds["read"], 25
    larger = process(*weekly(large, *costs, item_sheet(large, folder / "more.csv")))
    yield "the first with ten times the items / the first", larger[0] / seconds["own"], 11
    yield "  its memory, MB", larger[1], 3000
    replay = process("main.py", "replay", path, "--last", "26w", "--out", folder / "r.xlsx", *PLAN)
    yield "replay of 26 weeks / the adaptive plan", replay[0] / seconds["adaptive"], 10


def lost_sales_rows(path, weekly, out):
    """Terms under which much is lost: a long lead time with a target, and a cheap shortage."""
    jobs = {
        "a target for the catalogue": (path, f"{TARGET} catalogue", BEYOND_THE_PAPER),
        "a target for each item": (path, f"{TARGET} item", BEYOND_THE_PAPER),
        "the weekly panel": (weekly, WEEKLY, ("--unmet lost",)),
    }
    for label, (file, terms, extras) in jobs.items():
        plan = ("main.py", "plan", file, "--out", out, *terms.split())
        runs = best_of(3, plan=plan, **{words: (*plan, *words.split()) for words in extras})
        seconds = runs["plan"][0]
        for words in extras:
            yield f"{label} ({seconds:.1f} s): {words} / without", runs[words][0] / seconds, 3
            yield "  its memory, MB", runs[words][1], 1000


def simulation_rows():
    periods, words = engine.SIMULATED_PERIODS, ("main.py", *SIMULATE.split(), "--periods")
    runs = best_of(
        3, draw=("-c", DRAW.format(periods)), long=(*words, periods), short=(*words, periods // 50)
    )
    yield "simulate 50 million periods / numpy draws them", runs["long"][0] / runs["draw"][0], 3
    yield "  its memory / that of 1 million", runs["long"][1] / runs["short"][1], 1.1


def window_rows(large):
    command = [sys.executable, "-m", "tests.benchmarks.window", large]
    found = json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)
    yield (
        "window: curves redraw after a change of cost / 0.1 s",
        found["redraw"] / PATIENCE_SECONDS,
        1,
    )
    yield "window: an item's page is drawn, seconds", found["page"], 0.2
    for step, stall in found["stalls"].items():
        yield (
            f"window, {found['items']:,} items: longest stall, {step}, seconds",
            stall,
            0.2,
        )


def main(path, weekly):
    compileall.compile_dir(ROOT / "core", quiet=1)  # as pandas is, and as any second run is
    with tempfile.TemporaryDirectory() as scratch:
        large = Path(scratch) / "large.csv"
        multiply_items(path, large)
        groups = (
            plan_rows(path, large, Path(scratch) / "plan.xlsx"),
            stock_rows(path, Path(scratch)),
            buyers_rows(path, large, Path(scratch)),
            lost_sales_rows(path, weekly, Path(scratch) / "plan.xlsx"),
            simulation_rows(),
            engine.single_item_rows(),
            window_rows(large),
        )
        for rows in groups:
            for label, figure, target in rows:
                verdict = "met" if figure <= target else "MISSED"
                print(f"{label:<72}{figure:>10.4g}   at most {target:<6g}{verdict}", flush=True)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
