"""The built-in examples: a synthetic catalogue, and the worked example of the paper."""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from statistics import NormalDist

import numpy as np

from core.arrays import Floats
from core.progress import Progress, silent
from core.project.fields import TYPED_DEMAND, Values
from core.project.origin import Origin, Source
from core.project.project import Project
from core.project.starting_values import with_starting_values

PAPER_LEVEL = 42
"""The S of the paper's section 4.4.1."""

_SEED = 2021
_DAYS = 780  # a multiple of 65, so that the paper's shares of days without demand come out exactly
_WAREHOUSE = "9000"
_SUPPLIERS = {"North Depot": "", "Harbour Trading": "8-12d", "Hill Farms": "4d"}
_MINIMUMS = {"Hill Farms": 15000}
_GOODS = (
    *("Jasmine rice 5 kg", "Fish sauce 700 ml", "Coconut milk 1 l", "Green tea 100 bags"),
    *("Palm sugar 1 kg", "Rice noodles 400 g", "Chilli paste 250 g", "Soy sauce 1 l"),
    *("Tapioca flour 500 g", "Dried mango 200 g", "Cooking oil 2 l", "Sea salt 1 kg"),
    *("Instant coffee 200 g", "Tinned tuna 185 g", "Cashew nuts 500 g", "Dish soap 750 ml"),
    *("Paper towels 6 rolls", "Bin bags 50", "Laundry powder 3 kg", "Hand soap 500 ml"),
    *("AA batteries 8", "LED bulb 9 W", "Mosquito coils 10", "Charcoal 4 kg"),
    *("Steel wok 36 cm", "Rice cooker 1.8 l", "Water filter", "Umbrella"),
)


def paper_example() -> Project:
    """Section 4.4.1 and Table 1."""
    settings = {"lead_time": "1:0.7,2:0.2,3:0.1", "review_period": "4", "model": "pb"}
    demand = TYPED_DEMAND.read("0:0.2,1:0.2,2:0.2,4:0.2,6:0.2")
    return Project(typed_demand=demand, settings=Values.of(settings))


def desk_example(progress: Progress = silent, today: date | None = None) -> Project:
    """The example as a buyer would have set it up, in a warehouse that is full."""
    project = example_project(progress, today).with_setting("capacity", "")
    given = {"lead_time": "1 week", "fill_rate": "98%", "order_cost": "5", "currency": "EUR"}
    given |= {"warehouse_space": _WAREHOUSE, "company": "Example Stores (synthetic)"}
    return with_starting_values(replace(project, settings=Values.of(given)))


def example_project(progress: Progress = silent, today: date | None = None) -> Project:
    """Thirty synthetic items with sales until yesterday, read as a user's files would be."""
    from core.importing.into_project import with_table  # brings pandas, which the window loads late

    random = np.random.default_rng(_SEED)
    demand = {
        "SLOW": _like_table_3(random, mean=3.82, deviation=9.29, zeros=0.5077),
        "FAST": _like_table_3(random, mean=118.09, deviation=143.94, zeros=0.0923),
    }
    facts = [
        _facts(random, "SLOW", "Like the paper's slow item", demand["SLOW"]) | {"capacity": 105},
        _facts(random, "FAST", "Like the paper's fast item", demand["FAST"]) | {"capacity": 1400},
    ]
    for number, name in enumerate(_GOODS):
        code = f"{101 + number:05}"
        demand[code] = _sales(random, number)
        supplier, lead_time = list(_SUPPLIERS.items())[number % len(_SUPPLIERS)]
        own = {
            "supplier": supplier,
            "lead_time": lead_time,
            "pack_size": (12, "", 6, "")[number % 4],
            "minimum_order_value": _MINIMUMS.get(supplier, ""),
        }
        facts.append(_facts(random, code, name, demand[code]) | own)
    for number, multiple in {4: 0, 9: 12, 13: 0.5, 16: 9}.items():  # out, running out, overstocked
        facts[number]["on_hand"] = int(multiple * int(str(facts[number]["on_hand"])))
    demand["00110"][-20] += 900  # a one-off order, which holds its line
    demand[code][-_DAYS // 4 :] = 0  # and the last has stopped selling

    today = today or date.today()
    days = (np.datetime64(today) - 1 - np.arange(_DAYS)[::-1]).astype(str)
    lines = (
        (code, day, int(sales[column]))
        for column, day in enumerate(days)
        for code, sales in demand.items()
        if sales[column] or column == 0
    )
    project = Project().with_setting("capacity", "250").with_setting("today", str(today))
    origin = _origin("Synthetic demand", [("item", "date", "quantity"), *lines])
    project = with_table(project, "demand", origin, progress)
    origin = _origin("Synthetic items", [facts[0], *(row.values() for row in facts)])
    project = with_table(project, "items", origin, progress)
    return replace(project.with_setting("today", ""), synthetic=True)


def _origin(name: str, rows: Iterable[Iterable[object]]) -> Origin:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return Origin((Source(name, None, text.getvalue()),), {})


def _facts(random: np.random.Generator, code: str, name: str, sales: Floats) -> dict[str, object]:
    recent = float(sales[-90:].mean())
    return {
        "item": code,
        "description": name,
        "supplier": next(iter(_SUPPLIERS)),
        "unit_cost": round(random.lognormal(2.8, 0.5), 2),
        "capacity": "",
        "lead_time": "",
        "volume": int(random.integers(1, 4)),
        "pack_size": "",
        "minimum_order_value": "",
        "on_hand": int(recent * random.uniform(7, 26)),
        "on_order": int(recent * 4) * int(random.random() < 0.25),
        "current_level": 10 * int(1 + 2.1 * sales[-390:-195].mean()),
        "current_review": 7,
    }


def _sales(random: np.random.Generator, number: int) -> Floats:
    """Steady, growing, fading, seasonal and newly launched items, from brisk to rare."""
    time = np.linspace(0, 1, _DAYS)
    shapes = (
        np.ones(_DAYS),
        0.5 + time,
        np.ones(_DAYS),
        1.6 - 1.2 * time,
        1 + 0.7 * np.cos(2 * np.pi * (np.arange(_DAYS) - _DAYS - 3 * number) / 365.25),
        np.where(time > 0.94, 2.3, 1),
        np.where(time > 0.65, 1.3, 0),
    )
    customers = 14 * 0.84**number * shapes[number % len(shapes)]
    orders = random.poisson(customers * random.gamma(8, 1 / 8, _DAYS))
    return (orders + random.poisson(orders * random.uniform(0.2, 3))).astype(np.float64)


def _like_table_3(
    random: np.random.Generator, mean: float, deviation: float, zeros: float
) -> Floats:
    """Whole lognormal sales in random order, with these statistics to two decimals."""
    days = round(_DAYS * (1 - zeros))
    scores = np.array([NormalDist().inv_cdf((day + 0.5) / days) for day in range(days)])
    total = round(mean * _DAYS)

    def sales(spread: float) -> Floats:
        shares = np.exp(spread * scores)
        running = np.round(np.cumsum(shares) / shares.sum() * (total - days))
        return np.append(1 + np.diff(running, prepend=0), np.zeros(_DAYS - days))

    spread = 1.2
    for width in (0.5, 0.02, 0.001):
        tried = np.linspace(spread - width, spread + width, 101).tolist()
        spread = min(tried, key=lambda value: abs(sales(value).std(ddof=1) - deviation))
    return random.permutation(sales(spread))
