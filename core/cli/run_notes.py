"""The `notes` of `compare` and `replay`: what was run, for a script that sees no verdict."""

import math

from core.evaluation.item_analysis import Analysis
from core.evaluation.replay.run import Replay
from core.project.words import Words
from core.wording import count_of


def comparison_note(analysis: Analysis, words: Words) -> str:
    """Says what is compared, and where the paper's assumptions fail."""
    comparison = analysis.comparison
    problem = comparison.problem
    parts = [
        f"All models and the simulation use {words.demand}, ordering every "
        f"{count_of(comparison.review, words.step)}."
    ]
    if comparison.review <= problem.lead_time.longest:
        parts.append("The paper's assumption does not hold: T is not above the longest lead time.")
    if not analysis.row.terms.practice.is_papers:
        parts.append("The models cover only order-up-to with backlog, unlike this item's plan.")
    if math.isinf(problem.capacity):
        parts.append("Own space is unlimited, so nothing is rented.")
    if len(problem.demand.weights) > 1:
        parts.append("The plan's ceiling on S is left out.")
    if problem.fill_rate is not None:
        parts.append("Each model aims at the fill-rate target, and costs leave shortage out.")
    parts += [
        f"The {view.model.label} formula gives negative stock on hand."
        for view in comparison.views
        if view.predicted.on_hand < 0
    ]
    return " ".join(parts)


def replay_note(replay: Replay) -> str:
    history, period = replay.history, replay.words.period
    length = count_of(history.demand.shape[1] - replay.start, period)
    since = "" if history.dates is None else f", from {history.dates[replay.start]}"
    text = (
        f"The last {length}{since}, planned anew every {count_of(replay.interval, period)} from "
        f"earlier demand alone, with costs, lead times and cancellations as known today. "
        f"Recommended uses {replay.words.demand}."
    )
    if any(replay.terms[item].current_review is None for item in replay.with_current):
        text += (
            " Your current level is run at the recommended T, which may not suit it: give your "
            "current review period."
        )
    if any(terms.fill_rate for terms in replay.terms.values()):
        text += " With a fill-rate target shortage has no cost: compare the fill rates too."
    return text
