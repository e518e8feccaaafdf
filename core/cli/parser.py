"""The commands and their options. Scripts rely on these names: add freely, never rename."""

import argparse
from collections.abc import Iterable
from typing import Any

import core
from core.evaluation.run_options import LENGTH, LEVEL, LOT_SIZE, PERIODS, REORDER_POINT, SEED
from core.importing.options import READ_OPTIONS
from core.project.entries import Field
from core.project.fields import FIELDS, PLAN_FIELDS
from core.project.project import KINDS, Kind
from core.project.words import Words

_CATALOGUE_ONLY = (
    *("warehouse_space", "space_unit", "shared_review", "today", "current_review"),
    *("fill_rate_scope", "replan_every", "company"),
)

_Parser = argparse.ArgumentParser


def flag(name: str, kind: Kind = "demand") -> str:
    """The option for a field, or for a choice about reading one kind of file."""
    return "--" + (name if kind == "demand" else f"{kind}_{name}").replace("_", "-")


def build_parser() -> _Parser:
    parser = _Parser(
        "st-planner",
        description="With no words, or with a file's name alone, ST Planner opens its window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ST Planner {core.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> _Parser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.add_argument("--json", action="store_true", help="Print one JSON object.")
        return added

    solve = command("solve", "Find the best policy for one distribution, or price a given one.")
    _add_one_item(solve, [])
    simulate = command("simulate", "Simulate one policy for one distribution.")
    _add_one_item(simulate, [PERIODS, SEED])
    _add_files(command("inspect", "Say how a demand file is read."))

    plan = command("plan", "Plan every item of a demand or project file.")
    _add_planning(plan, [])
    _add_details(plan, "Add forecast, comparison and simulation sheets for this item.")
    plan.add_argument("--save-project", metavar="FILE", help="Save all inputs as a project file.")
    text = "Write a purchase order for each supplier into this folder. Held lines are left out."
    plan.add_argument("--purchase-orders", metavar="FOLDER", help=text)
    compare = command("compare", "Compare the four models with simulation for one item.")
    _add_planning(compare, [PERIODS, SEED])
    compare.add_argument("--item", metavar="CODE", help="The item, unless there is only one.")
    replay = command("replay", "Play past demand through the recommended and other policies.")
    _add_planning(replay, [LENGTH, SEED])
    _add_details(replay, "Show this item by itself too.")
    _add_update(command("update", "Merge newer files into a project, and save it."))

    selftest = commands.add_parser("selftest", help="Take the example through the real window.")
    selftest.add_argument("folder", help="Where the screenshots and the workbook go.")
    return parser


def _add_fields(group: argparse._ActionsContainer, fields: Iterable[Field[Any]]) -> None:
    for field in fields:
        usual = field.default or field.blank
        unit = Words().unit(field.unit)
        text = (
            field.help + (f" [{unit}]" if unit else "") + (f" Default: {usual}." if usual else "")
        )
        metavar = "|".join(field.choices) or "X"
        group.add_argument(flag(field.name), metavar=metavar, help=text.replace("%", "%%"))


def _add_one_item(parser: _Parser, own: list[Field[Any]]) -> None:
    text = "Units per period with their probabilities, such as 0:0.2,1:0.8."
    parser.add_argument("--demand", required=True, metavar="X", help=text)
    packs = (FIELDS["pack_size"], FIELDS["minimum_order"])
    _add_fields(parser, [LEVEL, REORDER_POINT, LOT_SIZE, *packs, *own])
    settings = (field for field in PLAN_FIELDS if field.name not in _CATALOGUE_ONLY)
    _add_fields(parser.add_argument_group("settings"), settings)


def _add_planning(parser: _Parser, own: list[Field[Any]]) -> None:
    parser.add_argument("--out", metavar="FILE", help="Write an Excel workbook (.xlsx).")
    _add_fields(parser, own)
    _add_fields(parser.add_argument_group("settings"), PLAN_FIELDS)
    _add_files(parser)


def _add_details(parser: _Parser, purpose: str) -> None:
    text = f"{purpose} May be repeated."
    parser.add_argument("--item", action="append", default=[], metavar="CODE", help=text)


def _add_files(parser: _Parser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="Demand files, or one project.")
    parser.add_argument("--example", action="store_true", help="Use the synthetic example.")
    _add_reading(parser)


def _add_update(parser: _Parser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="The project file.")
    parser.add_argument("files", nargs="*", metavar="FILE", help="Newer files, of any kind.")
    parser.add_argument("--dry-run", action="store_true", help="Say what would change.")
    text = "What became of the recorded orders that are past their date and in no file."
    parser.add_argument("--past-due", choices=("received", "keep", "cancel"), help=text)
    text = "The demand of items that the sales file does not list. Default: judged by the file."
    parser.add_argument("--absent-items", choices=("zero", "unknown"), help=text)
    text = "The day by which orders are past due. Default: the project's order date."
    parser.add_argument("--today", metavar="X", help=text)
    _add_reading(parser)


def _add_reading(parser: _Parser) -> None:
    for kind, label in KINDS.items():
        group = parser.add_argument_group(f"reading: {label.lower()}")
        if kind != "demand":
            others = f"Choices about reading it start with {flag(kind)}-; a question names its own."
            group.add_argument(flag(kind), metavar="FILE", help=f"{label}. {others}")
        for option in READ_OPTIONS[kind]:
            values = [value.replace(" ", "-") for value, _ in option.choices]
            group.add_argument(
                flag(option.name, kind),
                dest=f"{kind}.{option.name}",
                metavar="|".join(values) if option.kind == "choice" else "X",
                help=option.help.replace("%", "%%") if kind == "demand" else argparse.SUPPRESS,
            )
