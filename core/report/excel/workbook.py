"""Put plans, comparisons, simulations and replays together as Excel workbooks."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import xlsxwriter

from core.evaluation.item_analysis import Analysis, analyse, try_policy
from core.evaluation.replay.run import Replay
from core.evaluation.service_curve import service_curve
from core.ordering.order_list import OrderList
from core.ordering.purchasing import PurchaseOrder
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.planning.terms import Terms, paper_defaults
from core.progress import Progress, silent
from core.project.project import Project
from core.project.words import Words
from core.report import (
    comparison_content,
    data_content,
    forecast_content,
    order_content,
    plan_content,
    purchase_content,
    replay_content,
    service_content,
    simulation_content,
    space_content,
)
from core.report.assumptions_content import assumptions, edits
from core.report.content import Block, text_table
from core.report.excel.sheets import Sheets
from core.report.verdicts import Drawn, idle_reason, unless_flat
from core.safe_write import replacing


def export_plan(
    orders: OrderList,
    path: Path,
    detailed: Sequence[str] = (),
    replay: Replay | None = None,
    progress: Progress = silent,
) -> None:
    """The items in `detailed` get forecast, comparison and simulation sheets."""
    plan, catalogue = orders.plan, orders.plan.catalogue
    with _workbook(path, catalogue.project, progress) as sheets:
        sheets.add_list(plan_content.recommendations(orders, progress))
        summary: list[Block] = [plan_content.summary(plan)]
        notes = list(plan.notes)
        if orders.by_item:
            notes.append(f"Orders of {order_content.caption(orders)}")
        summary += [text_table("", "Notes", notes)] if notes else []
        if plan.pools:
            summary += [service_content.pool_table(plan), service_content.pool_chart(plan)]
        sheets.add_page("Summary", summary)
        if orders.by_item:
            table = order_content.order_table(orders, progress)
            sheets.add_list(replace(table, note=" ".join([*plan.warnings, table.note])))
        if plan.shared:
            sheets.add_list(order_content.supplier_table(plan), "Suppliers")
        if split := plan.split:
            figures = space_content.space_summary(plan, split)
            sheets.add_page("Space", [figures, space_content.space_chart(plan, split)])
            sheets.add_list(space_content.space_by_item(plan, progress))
        sheets.add_list(plan_content.item_costs(plan, progress))
        if plan.skipped:
            sheets.add_list(plan_content.skipped(plan))
        _add_background(sheets, catalogue.project, [row.terms for row in plan.rows])
        for row in map(plan.row, detailed):
            _add_item(sheets, catalogue, analyse(catalogue, row, progress=progress), progress)
        if replay:
            _add_replay(sheets, replay, detailed, progress)


def export_purchase_order(order: PurchaseOrder, path: Path, project: Project) -> None:
    with _workbook(path, project, silent) as sheets:
        sheets.add_form(purchase_content.heading(order), purchase_content.order_lines(order))


def export_comparison(
    catalogue: Catalogue, analysis: Analysis, path: Path, progress: Progress
) -> None:
    with _workbook(path, catalogue.project, progress) as sheets:
        _add_item(sheets, catalogue, analysis, progress)
        _add_background(sheets, catalogue.project, [analysis.row.terms])


def export_replay(
    project: Project, replay: Replay, path: Path, items: Sequence[str], progress: Progress
) -> None:
    with _workbook(path, project, progress) as sheets:
        _add_replay(sheets, replay, items, progress)
        _add_background(sheets, project, list(replay.terms.values()))


def comparison_blocks(analysis: Analysis, words: Words) -> list[Block]:
    if idle := idle_reason(analysis.row):
        return [_block(idle)]
    comparison, simulated = analysis.comparison, analysis.simulated
    standing, at_best = analysis.at_one_review, analysis.at_best_reviews
    models = comparison_content.model_table(standing, comparison, simulated, words)
    return [
        replace(models, title=f"Item {analysis.row.item}: each model's best level"),
        *map(_block, comparison_content.level_charts(standing, comparison, simulated, words)),
        comparison_content.review_table(at_best, analysis.reviews, words),
        _block(comparison_content.review_chart(at_best, analysis.reviews, words)),
        comparison_content.policy_table(standing, analysis.policies, words),
        comparison_content.cycle_rows(standing.plan, comparison, words),
        comparison_content.study_table(analysis.study, comparison, words),
    ]


def _block(drawn: Drawn) -> Block:
    return text_table("", "Note", [drawn]) if isinstance(drawn, str) else drawn


@contextmanager
def _workbook(path: Path, project: Project, progress: Progress) -> Iterator[Sheets]:
    with replacing(path, project.input_paths) as stream:
        book = xlsxwriter.Workbook(stream, {"in_memory": True})
        sheets = Sheets(book, progress)
        yield sheets
        sheets.finish()
        progress("Saving the workbook", 0, 0)
        book.close()
        progress("Saving the workbook", 0, 0)


def _add_background(sheets: Sheets, project: Project, terms: Sequence[Terms]) -> None:
    sheets.add_list(assumptions(project, paper_defaults(terms)))
    if project.overrides:
        sheets.add_list(edits(project), "Edited values")
    sheets.add_page("Data notes", data_content.data_notes(project))


def _add_item(sheets: Sheets, catalogue: Catalogue, analysis: Analysis, progress: Progress) -> None:
    row, words = analysis.row, catalogue.words.in_steps(analysis.row.terms.scale)
    held: list[Block] = [text_table("", "Hold", [row.hold])] if row.hold else []
    sheets.add_page(f"Compare {row.item}", held + comparison_blocks(analysis, words))
    sheets.add_page(f"Simulation {row.item}", held + _simulation_blocks(catalogue, row, progress))
    if catalogue.forecast:
        sheets.add_page(f"Forecast {row.item}", forecast_content.forecast_blocks(catalogue, row))


def _simulation_blocks(catalogue: Catalogue, row: ItemPlan, progress: Progress) -> list[Block]:
    if idle := idle_reason(row):
        return [_block(idle)]
    tried, words = (
        try_policy(catalogue, row, progress=progress),
        catalogue.words.in_steps(row.terms.scale),
    )
    service = service_curve(catalogue, row, progress)
    table = simulation_content.run_table(tried, words, row.measures)
    table = simulation_content.with_run_details(table, tried, words)
    charts = service_content.service_charts(service, row, words)
    flat = "No chart of cost against service: every target takes the same stock."
    return [
        replace(table, title=f"Item {row.item}: simulation beside prediction"),
        _block(simulation_content.path_chart(tried, words)),
        *map(_block, dict.fromkeys(unless_flat(chart, flat) for chart in charts)),
    ]


def _add_replay(sheets: Sheets, replay: Replay, items: Sequence[str], progress: Progress) -> None:
    blocks: list[Block] = [*replay_content.catalogue_tables(replay)]
    blocks.append(_block(replay_content.stock_chart(replay, list(replay.terms))))
    for item in items:
        if item in replay.terms:
            blocks.append(replay_content.outcome_table(replay, f"Item {item}", [item]))
            blocks.append(_block(replay_content.stock_chart(replay, [item])))
    sheets.add_page("Replay", blocks)
    sheets.add_list(replay_content.items_table(replay, progress))
