"""`solve` and `simulate`: one typed distribution, no file."""

from argparse import Namespace

from core.cli.answer import MEASURES, Answer, Json, quantity, solution_json
from core.cli.inputs import entries_of, value_of
from core.errors import InputError
from core.evaluation.policy_run import run_policy
from core.evaluation.run_options import LEVEL, PERIODS, SEED
from core.model.exact import Exact
from core.model.problem import Problem
from core.model.search.one_item import price, solve
from core.ordering.packs import pack_rule
from core.planning.item_plan import model_notes, policy_notes
from core.planning.plan_notes import defaults_note
from core.planning.terms import Terms, check_settings, terms_for
from core.progress import Progress
from core.project.fields import FIELDS, TYPED_DEMAND, Values
from core.project.words import Words
from core.report.simulation_content import policy_table, run_table

_EXACT_ONLY = ("end_on_hand", "end_backlog", "orders_per_period")


def run_solve(words: Namespace, progress: Progress) -> Answer:
    settings, terms, problem, notes = _problem(words)
    model = settings.model
    if words.order_up_to is None:
        solution = solve(problem, terms.reviews, model, settings.search)
        notes += policy_notes(terms, solution, problem.demand.mean, model)
    else:
        solution = price(problem, *_policy(words, terms), model)
        notes += model_notes(terms, solution, model)
    extra = {key: getattr(solution.measures, key) for key in _EXACT_ONLY if model is Exact}
    return Answer(
        lambda: solution_json(solution) | extra | {"notes": notes},
        lambda: [policy_table(solution.measures, solution.implied_shortage_cost, _words(settings))],
        notes,
    )


def run_simulate(words: Namespace, progress: Progress) -> Answer:
    settings, terms, problem, notes = _problem(words)
    level, review = _policy(words, terms)
    periods, seed = value_of(PERIODS, words), value_of(SEED, words)
    rule = pack_rule(problem, problem.demand.step, terms, level, review)
    tried = run_policy(problem, level, review, periods, seed, rule, progress)

    def as_json() -> Json:
        run = tried.in_packs or tried.estimates
        keys = [key for key in (*MEASURES, "orders_per_period", "paper_total_cost") if key in run]
        return {
            "order_up_to": quantity(level),
            "review_period": review,
            **{key: run[key].value for key in keys},
            "half_width": {key: run[key].half_width for key in keys},
            "periods": tried.periods,
            "notes": notes,
        }

    return Answer(as_json, lambda: [run_table(tried, _words(settings))], notes)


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


def _policy(words: Namespace, terms: Terms) -> tuple[float, int]:
    if words.order_up_to is None:
        raise InputError("Give the order-up-to level to simulate.", LEVEL.name)
    if len(terms.reviews) != 1:
        raise InputError("A given level needs one review period, such as 7.", "review_period")
    return value_of(LEVEL, words), terms.reviews[0]
