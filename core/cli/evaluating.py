"""`compare` and `replay`: the models against simulation, and the plan against the past."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from core.cli.answer import Answer, Json, measures_json, quantity, solution_json
from core.cli.inputs import project_of, value_of, workbook_path
from core.cli.run_notes import comparison_note, replay_note
from core.errors import InputError
from core.evaluation.comparison import cost_gap, simulated_cost
from core.evaluation.item_analysis import Analysis, analyse
from core.evaluation.replay.run import Replay, run_replay
from core.evaluation.run_options import LENGTH, PERIODS, SEED
from core.planning.catalogue import Catalogue
from core.planning.plan import plan_item
from core.planning.plan_notes import defaults_note
from core.planning.terms import paper_defaults
from core.progress import Progress
from core.project.periods import Scale
from core.report import replay_content
from core.report.content import Table
from core.report.excel.workbook import comparison_blocks, export_comparison, export_replay


def run_compare(words: Namespace, progress: Progress) -> Answer:
    out, periods, seed = workbook_path(words), value_of(PERIODS, words), value_of(SEED, words)
    catalogue = Catalogue(project_of(words, progress), progress)
    codes = catalogue.codes
    if words.item is None and len(codes) > 1:
        raise InputError(f"Name the item to compare, such as '{codes[0]}'.", "item")
    row = plan_item(catalogue, codes[0] if words.item is None else words.item, progress)
    analysis = analyse(catalogue, row, periods, seed, progress)
    names = catalogue.words.in_steps(row.terms.scale)
    if out:
        export_comparison(catalogue, analysis, out, progress)
    notes = [
        *catalogue.project.notes,
        *defaults_note(row.terms.paper_defaults),
        *filter(None, (catalogue.start.note, row.hold)),
        comparison_note(analysis, names),
    ]
    return Answer(
        lambda: _in_periods(_comparison_json(analysis), row.terms.scale) | {"notes": notes},
        lambda: comparison_blocks(analysis, names),
        notes,
    )


def run_replay_command(words: Namespace, progress: Progress) -> Answer:
    out = workbook_path(words)
    last, seed = value_of(LENGTH, words), value_of(SEED, words)
    project = project_of(words, progress)
    if words.item:  # a mistyped code is refused before the long work, not after it
        catalogue = Catalogue(project.with_setting("demand_model", "empirical"))
        for item in words.item:
            catalogue.terms(item)
    replay = run_replay(
        project, last and last.whole_steps(project.scale), seed=seed, progress=progress
    )
    if out:
        export_replay(project, replay, out, words.item, progress)
    notes = [*project.notes, *defaults_note(paper_defaults(replay.terms.values()))]
    notes.append(replay_note(replay))

    def tables() -> list[Table]:
        own = [replay_content.outcome_table(replay, f"Item {item}", [item]) for item in words.item]
        return [*replay_content.catalogue_tables(replay), *own]

    return Answer(lambda: _replay_json(replay) | {"notes": notes}, tables, notes)


def _in_periods(part: Any, scale: Scale) -> Any:
    """With every review period, at any depth, in periods of the history."""
    if isinstance(part, list):
        return [_in_periods(each, scale) for each in part]
    if not isinstance(part, dict):
        return part
    return {
        key: scale.in_periods(value) if key == "review_period" else _in_periods(value, scale)
        for key, value in part.items()
    }


def _comparison_json(analysis: Analysis) -> Json:
    models = {}
    for view, curve in zip(analysis.comparison.views, analysis.reviews, strict=True):
        run = simulated_cost(view.model, analysis.simulated[view.predicted.order_up_to])
        gap = cost_gap(view.predicted.total_cost, run)
        models[view.model.name] = measures_json(view.predicted) | {
            "true_cost": view.true.total_cost,
            "simulated_cost": run.value,
            "delta_tc": gap.value,
            "half_width": {"simulated_cost": run.half_width, "delta_tc": gap.half_width},
            "best_of_all": measures_json(curve.best) | {"true_cost": curve.true_cost},
        }
    sweep = [
        {
            "review_period": cell.review,
            "overflow_ratio": cell.ratio,
            "model": cell.model,
            "order_up_to": quantity(cell.order_up_to),
            "total_cost": cell.predicted_cost,
            "simulated_cost": cell.simulated_cost.value,
            "delta_tc": cell.gap.value,
            "half_width": {"delta_tc": cell.gap.half_width},
        }
        for cell in analysis.study
    ]
    review = analysis.comparison.review
    return {
        "item": analysis.row.item,
        "review_period": review,
        "models": models,
        "sweep": sweep,
        "policies": {name: solution_json(found) for name, found in analysis.policies.items()},
    }


def _replay_json(replay: Replay) -> Json:
    def outcomes(items: Sequence[str]) -> dict[str, Json]:
        return {name: asdict(outcome) for name, outcome in replay.outcomes(items).items()}

    def item_json(item: str) -> Json:
        policies, number = outcomes([item]), replay.numbers[item]
        for name, policy in policies.items():
            played = replay.played[name]
            policy["order_up_to"] = list(map(quantity, played.levels[:, number].tolist()))
            policy["review_period"] = list(
                map(replay.scale.in_periods, played.reviews[:, number].tolist())
            )
            levels, gaps = played.levels[:, number], played.gaps[:, number]
            if gaps.any():
                points, lots = np.round(levels - gaps, 9), gaps * played.in_lots[:, number]
                pairs = zip(points.tolist(), gaps.tolist(), strict=True)
                policy["reorder_point"] = [quantity(s) if gap else None for s, gap in pairs]
                policy["lot_size"] = [quantity(lot) if lot else None for lot in lots.tolist()]
        return {"item": item, "policies": policies}

    dates = replay.history.dates
    return {
        "first_date": None if dates is None else str(dates[replay.start]),
        "periods": replay.history.demand.shape[1] - replay.start,
        "replan_every": replay.interval,
        "policies": outcomes(list(replay.terms)),
        "with_current_level": outcomes(replay.with_current) if replay.with_current else {},
        "items": list(map(item_json, replay.terms)),
    }
