"""Levels that a buyer can believe, on synthetic sales whose truth is known."""

import math
from datetime import date

import numpy as np
import pytest

from core.forecast.timeline import start_of
from core.planning.plan import make_plan
from core.project.fields import Values
from core.project.history import History
from tests import samples

PER_WEEK = {"day": 7, "working day": 5, "week": 1}


def poisson(rates, seed=0):
    return np.random.default_rng(seed).poisson(rates).astype(float)


def plan(demand, stock=None, period="day", **settings):
    """Two weeks' lead time, weekly orders and 98%; for months, a month of each."""
    week = PER_WEEK.get(period)
    usual = {"lead_time": 2 * week if week else 1, "review_period": week or 1, "fill_rate": "98%"}
    values = {item: {"on_hand": units} for item, units in (stock or {}).items()}
    settings = usual | {"demand_model": "adaptive"} | settings
    project = samples.project(demand, values, period, **settings)
    if "today" not in settings:
        project = project.with_setting("today", "2025-01-01")  # not after the history
    return make_plan(project)


def row(sales, on_hand=None, period="day", **settings):
    return plan({"A": sales}, {} if on_hand is None else {"A": on_hand}, period, **settings).row(
        "A"
    )


def level(*given, **settings):
    return row(*given, **settings).measures.order_up_to


def christmas(weeks, period, seed=0, usual=70):
    """Weeks 47 to 49 of each year, from 1 December on, sell four times the usual."""
    size = PER_WEEK[period]
    weekly = np.where(np.isin(np.arange(weeks) % 52, (47, 48, 49)), 4 * usual, usual)
    return poisson(np.repeat(weekly / size, size), seed)


def wild_catalogue(items=60, days=364, seed=0):
    """Lumpy sales at wandering levels."""
    rng = np.random.default_rng(seed)
    drift = np.exp(np.cumsum(rng.normal(0, 0.05, (items, days)), axis=1))
    orders = rng.poisson(rng.lognormal(-0.5, 1, (items, 1)) * drift)
    sales = np.ceil(orders * rng.lognormal(1.5, 0.9, orders.shape))
    return {f"X{number}": units for number, units in enumerate(sales) if units.any()}


@pytest.mark.parametrize("period", PER_WEEK)
@pytest.mark.parametrize(("weeks", "needed"), [(151, 840), (154, 210), (130, 210), (149, 420)])
def test_a_peak_counts_only_while_it_lies_ahead(period, weeks, needed):
    found = row(christmas(weeks, period), period=period)
    assert found.forecast == pytest.approx(needed, rel=0.1)
    assert 0.97 * needed <= found.measures.order_up_to <= 1.25 * needed
    assert found.hold is None


def test_the_sentence_names_the_season():
    why = row(christmas(151, "week"), period="week").why
    assert why in {
        f"Sells about {n} a week; December is usually four times that." for n in range(67, 74)
    }


@pytest.mark.parametrize(("months", "needed"), [(30, 200), (34, 500), (36, 200), (24, 200)])
def test_two_decembers_make_a_season(months, needed):
    sales = poisson(np.where(np.arange(months) % 12 == 11, 400, 100))
    assert 0.95 * needed <= level(sales, period="month") <= 1.3 * needed


def test_an_item_that_sells_only_in_its_season_is_not_dead_outside_it():
    sales = poisson(np.where(np.arange(34) % 12 >= 10, 200, 0))
    assert 380 <= level(sales, period="month") <= 560
    assert level(sales[:29], period="month") <= 40


def test_a_new_item_takes_the_catalogues_season_and_a_flat_one_does_not():
    demand = {str(seed): christmas(151, "week", seed, usual=3) for seed in range(40)}
    demand |= {"new": np.append(np.zeros(131), poisson([50] * 20)), "flat": poisson([50] * 151)}
    found = plan(demand, period="week")
    assert found.row("new").forecast == pytest.approx(600, rel=0.25)
    assert found.row("flat").forecast == pytest.approx(150, rel=0.15)


def test_a_peak_of_one_year_only_is_no_season():
    sales = poisson([70] * 151)
    sales[99:102] = 280
    assert level(sales, period="week") <= 260


@pytest.mark.parametrize(("period", "year"), [("day", 364), ("week", 52), ("month", 12)])
@pytest.mark.parametrize("years", [2, 2.25, 2.5, 2.75, 3.5])
def test_a_smooth_season_is_followed(period, year, years):
    past, ahead = round(years * year), {"day": 63, "week": 9, "month": 3}[period]
    rates = 5200 / year * (1 + 0.6 * np.sin(2 * np.pi * np.arange(past + ahead) / year))
    found = row(poisson(rates[:past]), period=period, lead_time=ahead - 1, review_period=1)
    assert found.forecast == pytest.approx(rates[past:].sum(), rel=0.13)


def test_levels_that_wander_are_rarely_taken_for_seasons():
    steps = np.random.default_rng(0).normal(0, 0.08, (200, 110))
    demand = dict(enumerate(poisson(50 * np.exp(steps.cumsum(axis=1)))))
    season = plan(
        {str(n): sales for n, sales in demand.items()}, period="week"
    ).catalogue.forecast.season
    assert np.mean(np.abs(season - 1).max(axis=1) > 0.15) <= 0.03


def test_growth_is_no_season():
    assert row(poisson(np.linspace(50, 200, 104)), period="week").forecast == pytest.approx(
        610, rel=0.08
    )


def test_levels_that_stay_in_use_cover_the_peak_to_come():
    sales = christmas(145, "week")
    assert level(sales, period="week") <= 250
    assert level(sales, period="week", replan_every=8) >= 700


def test_the_forecast_crosses_a_gap_and_says_so():
    found = plan({"A": christmas(143, "week")}, period="week", today="2027-11-29")
    assert found.row("A").forecast == pytest.approx(840, rel=0.1)
    assert "ends on 2027-10-03, 56 days before 2027-11-29" in found.warnings[0]
    assert found.warnings[0] in found.notes


@pytest.mark.parametrize(
    ("period", "last", "pc_date", "gap"),
    [
        ("day", "2025-03-31", date(2025, 4, 11), 10),
        ("week", "2025-03-24", date(2025, 4, 17), 17 / 7),
        ("month", "2025-02-01", date(2025, 4, 16), 1.5),
        ("working day", "2025-03-28", date(2025, 4, 8), 6),
        ("day", "2025-03-31", date(2025, 3, 1), 0),
        ("day", "2025-03-31", date(2025, 8, 1), 0),
    ],
)
def test_where_today_lies(period, last, pc_date, gap):
    history = History(("A",), np.ones((1, 1)), period, np.array([last], dtype="M8[D]"))
    start = start_of(history, None, pc_date)
    assert start.gap == pytest.approx(gap)
    assert ("over three months ago" in start.note) == (pc_date.month == 8)


@pytest.mark.parametrize(("days", "needed"), [(145, 40), (147, 10)])
def test_the_days_of_the_week_ahead_count(days, needed):
    sales = poisson(np.where(np.arange(days) % 7 >= 5, 20, 5))
    assert row(sales, lead_time=1, review_period=1).forecast == pytest.approx(needed, rel=0.15)


def test_a_pay_day_that_all_items_share_is_foreseen():
    days = samples.FIRST_DAY + np.arange(360)  # up to 31 December
    rates = np.where((days - days.astype("M8[M]")).astype(int) < 7, 15, 10)
    found = plan({str(n): poisson(rates, n) for n in range(20)}, lead_time=2, review_period=4)
    assert np.mean([one.forecast for one in found.rows]) == pytest.approx(90, rel=0.1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("first", "last", "least", "most"), [(40, 10, 470, 760), (10, 40, 2750, 3500)]
)
def test_a_trend_goes_on_but_fades(first, last, least, most, seed):
    assert least <= level(poisson(np.linspace(first, last, 365), seed), lead_time=60) <= most


@pytest.mark.parametrize("days", [45, 120, 400])
@pytest.mark.parametrize("burst", [[2000], [1000, 1000], [700] * 3, [50] * 7])
@pytest.mark.parametrize("since", [7, 13])
def test_a_one_off_or_a_promotion_is_not_the_new_level(days, burst, since):
    sales = poisson([10] * days)
    sales[-since - len(burst) : -since] = burst
    found = row(sales)
    assert 205 <= found.measures.order_up_to <= 300
    assert "one-off" in found.hold


@pytest.mark.parametrize(
    ("burst", "since"),
    [([500] * 4, 2), ([50] * 7, 1), ([50] * 7, 3), ([50] * 28, 60), ([50] * 35, 14)],
)
def test_a_promotion_has_ended_once_sales_are_back(burst, since):
    assert 205 <= level(poisson([10] * 300 + burst + [10] * since)) <= 300


@pytest.mark.parametrize("off_season", [0, 1, 10])
@pytest.mark.parametrize("others", [0, 20])
def test_a_season_may_be_nearly_all_the_year_sells(off_season, others):
    def planned(months):
        demand = {str(n): poisson([50] * months, n) for n in range(others)}
        demand["A"] = poisson(np.where(np.arange(months) % 12 == 11, 400, off_season))
        return plan(demand, period="month").row("A").measures.order_up_to

    assert 380 <= planned(35) <= 650
    assert planned(29) <= 50


@pytest.mark.parametrize("usual", [0, 50])
def test_a_season_seen_only_once_is_held_when_it_comes_round(usual):
    sales = poisson(np.where(np.isin(np.arange(17), (5, 6)), 400, usual))
    assert "this time last year" in row(sales, period="month").hold


@pytest.mark.parametrize(("silent", "since"), [(60, 5), (42, 7), (21, 14)])
def test_a_stock_out_that_has_ended_does_not_lower_the_level(silent, since):
    found = row(poisson([10] * 250 + [0] * silent + [10] * since))
    assert found.forecast == pytest.approx(210, rel=0.2)


def test_steady_items_do_not_teach_that_a_real_fall_is_noise():
    demand = {str(n): poisson([20] * 321, n) for n in range(30)}
    found = plan(demand | {"A": poisson([50] * 300 + [5] * 21)}).row("A")
    assert found.forecast <= 400


def test_live_spares_are_rarely_taken_for_dead():
    found = plan({str(n): poisson([3 / 364] * 364, n) for n in range(200)})
    assert np.mean([one.forecast == 0 for one in found.rows]) <= 0.06


def test_a_rise_that_goes_on_is_no_one_off():
    found = row(poisson([10] * 300 + [50] * 21))
    assert found.forecast > 800
    assert "surge" in found.hold


def test_other_items_spikes_leave_a_steady_item_alone():
    demand = {"A": poisson([10] * 364)} | {str(n): poisson([10] * 364, n + 1) for n in range(20)}
    calm = plan(demand).row("A").measures.order_up_to
    demand["1"][300:302] = demand["2"][340:342] = 1000
    assert plan(demand).row("A").measures.order_up_to == pytest.approx(calm, rel=0.02)
    assert plan(demand | wild_catalogue()).row("A").measures.order_up_to <= 1.15 * calm


@pytest.mark.parametrize(
    ("silent", "on_hand", "least", "most", "said"),
    [
        (21, 0, 210, 250, "out of stock"),
        (60, 0, 210, 250, "out of stock"),
        (21, None, 0, 250, "Suddenly silent"),
        (60, 15, 0, 0, "In stock but"),
        (125, None, 0, 0, None),
    ],
)
def test_stock_tells_what_a_silence_means(silent, on_hand, least, most, said):
    found = row(poisson([10] * 300 + [0] * silent), on_hand)
    assert least <= found.measures.order_up_to <= most
    assert said in found.hold if said else "stopped selling" in found.notes[-1]


def test_demand_that_has_long_been_unknown_is_held():
    found = row(np.append(poisson([10] * 200), [np.nan] * 150))
    assert found.forecast == pytest.approx(210, rel=0.05)
    assert "unknown after 2025-07-24" in found.hold


def test_a_slow_spare_in_a_usual_gap_is_not_dead():
    sales = np.zeros(1095)
    sales[[60, 230, 350, 540, 700, 930]] = 2
    found = row(sales, 1)
    assert found.measures.order_up_to in (2, 3, 4)
    assert found.measures.fill_rate >= 0.98
    assert found.hold is None


def test_a_first_sale_is_held_and_gets_little():
    found = plan({"B": poisson([10] * 120), "N": [0] * 119 + [30]}).row("N")
    assert found.measures.order_up_to <= 130
    assert found.hold == "First and only sale: 30, 2025-05-05."


@pytest.fixture(scope="module")
def wild():
    demand = wild_catalogue()
    return demand, plan(demand)


def levels(found):
    return {one.item: one.measures.order_up_to for one in found.rows}


def test_no_level_is_wild_and_a_target_out_of_reach_says_so(wild):
    demand, _ = wild
    found = plan(demand, fill_rate="99.9%")
    for one in found.rows:
        record = np.convolve(demand[one.item], np.ones(21)).max()
        assert one.measures.order_up_to <= 3 * max(record, one.forecast) + 3
        missed = one.forecast > 0 and one.measures.fill_rate < 0.999 - 1e-7
        assert missed == any("out of reach" in note for note in one.notes)
        assert one.forecast + one.safety_stock == pytest.approx(one.measures.order_up_to)
    assert any(one.out_of_reach for one in found.rows)


@pytest.mark.parametrize("scope", ["item", "catalogue"])
def test_codes_and_their_order_change_no_number(wild, scope):
    demand = wild[0] | {"twin": wild[0]["X1"]}
    renamed = {item[::-1]: sales for item, sales in reversed(demand.items())}
    first, second = (plan(d, fill_rate="93%", fill_rate_scope=scope) for d in (demand, renamed))
    for one in first.rows:
        other = second.row(one.item[::-1])
        assert other.measures.order_up_to == one.measures.order_up_to
        assert other.forecast == pytest.approx(one.forecast, rel=1e-12)


def test_a_tiny_item_moves_no_level(wild):
    demand, found = wild
    after = levels(plan(demand | {"tiny": np.arange(364) == 330}))
    assert all(
        math.isclose(after[item], s, rel_tol=0.05, abs_tol=1) for item, s in levels(found).items()
    )


@pytest.mark.parametrize("scale", [12, 0.1])
def test_the_unit_of_measure_does_not_matter(wild, scale):
    demand, found = wild
    after = levels(plan({item: (scale * sales).round(6) for item, sales in demand.items()}))
    assert {i: s / scale for i, s in after.items()} == pytest.approx(levels(found), rel=0.03, abs=3)


def test_weeks_give_much_the_same_plan_as_days(wild):
    demand, found = wild
    weekly = plan(
        {i: sales.reshape(-1, 7).sum(axis=1) for i, sales in demand.items()}, period="week"
    )
    ratios = np.array([levels(weekly)[item] / s for item, s in levels(found).items() if s >= 20])
    assert np.median(np.abs(ratios - 1)) < 0.08


def test_the_level_is_priced_on_the_window_of_the_review_period_chosen():
    sales = christmas(146, "week")
    free = row(sales, period="week", review_period="1-12", order_cost=40)
    fixed = row(sales, period="week", review_period=free.measures.review_period, order_cost=40)
    assert free.measures.review_period > 3
    assert (free.measures, free.forecast) == (fixed.measures, fixed.forecast)


def test_the_real_retail_plan_is_believable(shared_data):
    from core.importing.into_project import with_table
    from core.project.origin import Origin, Source
    from core.project.project import Project

    project = Project(
        settings=Values.of({"lead_time": "14", "review_period": "7", "fill_rate": "98%"})
    )
    origin = Origin((Source.file(shared_data / "online_retail.csv"),), {})
    found = make_plan(with_table(project, "demand", origin))
    history = found.catalogue.history
    sales = np.nan_to_num(history.demand[[history.rows[one.item] for one in found.rows]])
    chosen = np.array(list(levels(found).values()))
    records = np.array([np.convolve(units, np.ones(21)).max() for units in sales])
    assert np.mean(chosen > 3 * records + 5) <= 0.02
    assert chosen[~sales[:, -120:].any(axis=1)].sum() <= 5000
