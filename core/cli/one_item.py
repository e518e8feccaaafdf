"""`solve` and `simulate`: one typed distribution, no file."""

from argparse import Namespace

from core.cli.answer import MEASURES, Answer, Json, policy_json, solution_json
from core.cli.inputs import entries_of, value_of
from core.errors import InputError
from core.evaluation.given_policy import given_rule
from core.evaluation.policy_run import run_policy
from core.evaluation.run_options import LEVEL, LOT_SIZE, PERIODS, REORDER_POINT, SEED
from core.model.exact import Exact
from core.model.order_up_to import OrderUpTo
from core.model.problem import Problem
from core.model.search.any_policy import best_under, price_rule
from core.model.search.one_item import price, solve
from core.planning.item_plan import model_notes, policy_notes
from core.planning.plan_notes import defaults_note
from core.planning.terms import Terms, check_practice, check_settings, terms_for
from core.progress import Progress
from core.project.fields import FIELDS, TYPED_DEMAND, Values
from core.project.words import Words
from core.report.simulation_content import policy_table, run_table, with_run_details

_EXACT_ONLY = ("end_on_hand", "end_backlog", "orders_per_period")
_NUMBERS = (LEVEL, REORDER_POINT, LOT_SIZE)


def run_solve(words: Namespace, progress: Progress) -> Answer:
    settings, terms, problem, notes = _problem(words)
    model = settings.model
    if all(getattr(words, field.name) is None for field in _NUMBERS):
        plain = solve(problem, terms.reviews, model, settings.search)
        solution = best_under(problem, terms.reviews, terms.practice, plain)
        notes += policy_notes(terms, solution, problem.demand.mean, model)
    else:
        rule, review = _policy(words, settings, terms)
        if model is Exact:
            solution = price_rule(problem, rule, review, terms.lost)
        else:
            solution = price(problem, float(rule.top), review, model)
        notes += model_notes(terms, solution, model)
    if error := solution.sampling_error:
        notes.append(f"Lost sales are estimated: the cost has a standard error of {error:.2%}.")
    extra = {key: getattr(solution.measures, key) for key in _EXACT_ONLY if model is Exact}
    return Answer(
        lambda: solution_json(solution) | extra | {"notes": notes},
        lambda: [policy_table(solution, _words(settings))],
        notes,
    )


def run_simulate(words: Namespace, progress: Progress) -> Answer:
    settings, terms, problem, notes = _problem(words)
    rule, review = _policy(words, settings, terms)
    periods, seed = value_of(PERIODS, words), value_of(SEED, words)
    tried = run_policy(problem, rule, review, periods, seed, terms, progress)

    def as_json() -> Json:
        run = tried.in_packs or tried.estimates
        keys = [key for key in (*MEASURES, "orders_per_period", "paper_total_cost") if key in run]
        return {
            **policy_json(tried.predicted),
            **{key: run[key].value for key in keys},
            "half_width": {key: run[key].half_width for key in keys},
            "periods": tried.periods,
            "notes": notes,
        }

    names = _words(settings)
    return Answer(as_json, lambda: [with_run_details(run_table(tried, names), tried, names)], notes)


def _words(settings: Values) -> Words:
    return Words(currency=settings.currency or "", demand="the typed demand")


def _problem(words: Namespace) -> tuple[Values, Terms, Problem, list[str]]:
    settings = Values(entries_of(words))
    check_settings(settings)
    packs = entries_of(words, [FIELDS["pack_size"], FIELDS["minimum_order"]])
    terms = terms_for(Values(packs, settings.own))
    demand = TYPED_DEMAND.parse(words.demand)
    notes = defaults_note(terms.paper_defaults)
    if settings.holding_rate is not None:
        notes.append("The yearly percentage is spread over 365 periods.")
    problem = Problem(
        demand, terms.lead_time, terms.costs, terms.capacity, fill_rate=terms.fill_rate
    )
    return settings, terms, problem, [*notes, *terms.notes]


def _policy(words: Namespace, settings: Values, terms: Terms) -> tuple[OrderUpTo, int]:
    level, point, lot = (value_of(field, words) for field in _NUMBERS)
    rule = given_rule(level, point, lot, terms, settings.text("policy") or "best")
    check_practice(settings, rule.name, settings.unmet)
    if len(terms.reviews) != 1:
        raise InputError("A given level needs one review period, such as 7.", "review_period")
    return rule, terms.reviews[0]
