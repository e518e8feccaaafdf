"""Which kind of file a dropped one is."""

import re
from collections.abc import Mapping
from contextlib import suppress

from core.errors import InputError
from core.importing.cells.loading import Loader
from core.importing.cells.table import Table
from core.importing.choices import Choices
from core.importing.columns import order_columns, receipt_columns, roles
from core.importing.columns.fact_rules import field_scores
from core.importing.columns.layout import demand_fitness
from core.importing.columns.period_headers import period_groups
from core.importing.columns.picking import Rules
from core.importing.columns.states import senses
from core.importing.options import ALL_SHEETS, DEMAND_OPTIONS
from core.importing.spelling.meaning import has
from core.importing.spelling.senses import EVENT_HEADERS
from core.progress import Progress, silent
from core.project.fields import STOCK_FIELDS
from core.project.origin import Options, Source, signature_of
from core.project.project import KINDS, Kind, Project

_FINDING_THE_TABLE = ("header_row", "separator", "encoding")
_OWN_ORDER = re.compile(r"PO-\d{6}-\d{3}")
_MANY_PERIODS = 12
_CLEAR = 5
"""The least score of a header that names its column beyond a bare Quantity."""


def kind_of(
    source: Source,
    project: Project,
    progress: Progress = silent,
    remembered: Mapping[Kind, Mapping[str, Options]] | None = None,
) -> Kind | None:
    """By the headers of a file met before, or else by its columns. None if that is not clear.

    Raises InputError if the file cannot be opened.
    """
    if _OWN_ORDER.match(source.name):
        raise InputError(
            f"{source.name} is a purchase order made here, and holds no stock or sales. Orders "
            "are recorded when you create them."
        )
    known: dict[str, set[Kind]] = {}
    for kind, reading in project.readings.items():
        known.setdefault(reading.signature, set()).add(kind)
    own = set(known)
    for kind, signatures in (remembered or {}).items():
        for signature in signatures.keys() - own:
            known.setdefault(signature, set()).add(kind)

    for kind, origin in project.origins.items():
        if options := {n: origin.options[n] for n in _FINDING_THE_TABLE if n in origin.options}:
            with suppress(InputError):
                if known.get(_look(source, options, known, progress)[0]) == {kind}:
                    return kind
    signature, table = _look(source, {}, known, progress)
    kinds = known.get(signature, set(KINDS))
    if len(kinds) == 1:
        return min(kinds)
    found = table and _by_columns(table)
    return found if found in kinds else None


def _look(
    source: Source, options: Options, known: Mapping[str, object], progress: Progress
) -> tuple[str, Table | None]:
    """The signature of the main table, and that table unless it takes a question to load."""
    choices = Choices(DEMAND_OPTIONS, options | {"sheet": ALL_SHEETS}, [source], progress)
    loader = Loader(choices, lambda table: 1 + (signature_of(table.headers) in known), None)
    try:
        table = loader.load([source], may_be_empty=True)[0]
    except InputError:
        if not choices.headers:
            raise
        return signature_of(choices.headers), None
    return signature_of(table.headers) if table.has_header else "", table


def _by_columns(table: Table) -> Kind | None:
    columns = table.columns
    dated = receipt_columns.dated_columns(columns)
    ideas = [senses(column) for column in columns]
    fields = {n for c in columns for n, score in field_scores(c).items() if score > _CLEAR}

    def has_date(rules: Rules) -> bool:
        return any(rules.score(senses(column)) for column in dated)

    if len(periods := max(period_groups(table).values(), key=len, default=[])) > 1:
        are_dates = any(period.stamp.is_distinctive for period in periods)
        return "demand" if are_dates or len(periods) >= _MANY_PERIODS else None
    counts = [*dated, *roles.quantity_scores(columns)]
    says_sales = any(has(senses(column), "sales demand") for column in counts)
    if says_sales and demand_fitness(table):
        return None if "on_hand" in fields else "demand"
    events = [EVENT_HEADERS.of(column.header) for column in columns]
    has_ends = all(any(end in own for own in events) for end in ("first", "last"))
    has_units = bool(roles.quantity_scores(columns))
    if dated and not has_units and (has_ends or any(has(own, "event") for own in events)):
        return "events" if "on_hand" not in fields else None
    if "on_hand" in fields:
        return "stock"
    has_come = any(receipt_columns.RECEIPT_DATE.score(c.ideas) >= 9.5 for c in dated)
    if has_come and len(dated) > 1:
        return "receipts"
    if has_date(order_columns.DUE):
        is_due = any(has(senses(column), "planned outstanding open") for column in dated)
        is_sale = any(has(own, "sales person") for own in ideas)
        return "open_orders" if is_due and not is_sale else None
    if demand_fitness(table) and dated and not fields & {"lead_time", "pack_size", "last_review"}:
        return None if any(has(own, "purchase outstanding") for own in ideas) else "demand"
    if fields & set(STOCK_FIELDS):
        return "stock" if "on_order" not in fields else None
    return "items" if fields - {"description"} else None
