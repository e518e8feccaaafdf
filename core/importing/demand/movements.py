"""Tell demand from the other lines of a stock ledger, by their type and their sign."""

import numpy as np

from core.arrays import how_many
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.choices import Choices, split_list
from core.importing.columns.picking import Picker
from core.importing.demand.lines import Lines
from core.importing.import_report import Ledger
from core.importing.rows import RowFilter
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import TEXT
from core.importing.spelling.meaning import OTHER, Ideas, has, ideas_of, only
from core.importing.spelling.senses import UNKNOWN, state_of
from core.wording import listing

_OUTWARD = "demand sales shipped actual"
_NOT_DEMAND = "receipt purchase planned stock adjusted returned price money cost"
_MOST_TYPES = 25
_DIRECTIONS = ({"E", "S"}, {"I", "O"}, {"+", "-"})


def filter_lines(picker: Picker, row_filter: RowFilter) -> None:
    """Apply the user's filter, or ask for one where receipts or forecasts stand among demand."""
    choices = picker.choices
    column = picker.told("filter_column")
    if not picker.is_told("filter_column") or (not column and choices.get("filter")):
        column = next((c for c in picker.free if _mixes_movements(c, row_filter)), None)
        if choices.get("filter") and not column:
            wanted, free = split_list(choices.get("filter")), picker.free + picker.spare
            typed = [
                c for c in free if {choices.get("filter"), *wanted} & {*map(text_of, c.sample)}
            ]
            typed = typed or [c for c in picker.roles.values() if set(wanted) & set(c.cells)]
            typed = typed or [c for c in free if has(c.ideas, "type movement status")]
            if len(typed) != 1:
                raise picker.question("filter_column", "has no clear column to filter by.", typed)
            column = typed[0]
    if not column:
        return
    picker.take("filter_column", column)
    if not choices.get("filter"):
        kinds = {text_of(cell): ideas_of(text_of(cell)) for cell in column.cells}
        sold = [name for name, own in kinds.items() if own in ({"sales"}, {"demand"})]
        bought = [name for name, own in kinds.items() if own in ({"purchase"}, {"receipt"})]
        if not len(sold) == len(bought) == len(kinds) - 1 == 1:
            raise which_are_demand(row_filter, column)
        choices.remembered["filter"] = sold[0]
    row_filter.keep_values(column, "filter", f"other values of {column.header}")


def which_are_demand(row_filter: RowFilter, column: Column) -> Question:
    problem = f"which values of {column.header} are demand?"
    question = row_filter.which_value(column, "filter", problem)
    values = [value for value, _ in question.choices]
    groups = [group for group in (list(filter(_is_outward, values)), values) if len(group) > 1]
    together = []
    for group in groups:
        foreign = [value for value in group if _is_foreign(ideas_of(value))]
        warning = f" (though {listing(foreign)} may be no demand)" if foreign else ""
        together.append(("; ".join(group), f"Together: {listing(group)}{warning}"))
    return Question(str(question), "filter", [*question.choices, *together])


def _is_outward(value: str) -> bool:
    return has(ideas_of(value), _OUTWARD) and not _is_foreign(ideas_of(value))


def _is_foreign(ideas: Ideas) -> bool:
    return has(ideas, _NOT_DEMAND) and ideas != {"sales", "receipt"}


def _mixes_movements(column: Column, row_filter: RowFilter) -> bool:
    is_typed = has(column.ideas, "type movement")
    if not (column.kind == TEXT or is_typed) or len(column.sample) > _MOST_TYPES:
        return False
    names_movements = "movement" in column.ideas or column.ideas == {"document", "type"}
    are_codes = column.share(lambda cell: len(text_of(cell)) <= 4) == 1
    is_pair = {text_of(cell).upper() for cell in column.sample} in _DIRECTIONS
    is_unclear = "movement" in column.ideas and column.share(
        lambda c: OTHER in ideas_of(text_of(c))
    )
    is_ledger = (
        is_pair or is_unclear or (names_movements and are_codes) or _names_destinations(column)
    )
    if is_ledger and len(column.sample) > 1 and not (row_filter.units < 0).any():
        return True  # neither words nor signs tell which way the goods went
    is_label = has(column.ideas, "status person place supplier site item group")
    if is_label or len(column.cells) > _MOST_TYPES:
        return False
    ideas = [ideas_of(text_of(cell)) for cell in column.cells]
    foreign = np.array([_is_foreign(own) and (is_typed or OTHER not in own) for own in ideas])
    outward = np.array([has(own, f"{_OUTWARD} quantity document order") for own in ideas])
    if "remark" in column.ideas and any(has(own, "sales demand") for own in ideas):
        foreign |= [has(own, "receipt purchase") for own in ideas]
    is_sale = (
        only(column.ideas, "type document")
        and {"sales"} in ideas
        and "retail" not in map(str.lower, column.each(text_of))
    )
    if is_typed and (
        {"demand"} in ideas or {"actual"} in ideas or (is_sale and not (row_filter.units < 0).any())
    ):
        foreign |= [
            own == {OTHER} and state_of(c) == UNKNOWN
            for c, own in zip(column.cells, ideas, strict=True)
        ]  # beside 'out', an unknown word may be 'in'
    if not foreign.any() or not (outward & ~foreign).any():
        return False
    # Returns with the opposite sign need no filter: they cancel demand.
    returns = np.array([has(own, "returned") for own in ideas])[column.codes]
    others = foreign[column.codes] & row_filter.kept
    usual = np.sign(np.nansum(np.sign(row_filter.units[~others & row_filter.kept])))
    return bool((others & ~(returns & (row_filter.units * usual <= 0))).any())


def _names_destinations(column: Column) -> bool:
    """Whether some goods go to customers and others into stock."""
    if not column.ideas <= {"site", OTHER}:
        return False
    ideas = [ideas_of(text_of(cell)) for cell in column.sample]
    return any("person" in own for own in ideas) and any("stock" in own for own in ideas)


def _evident_sign(above: int, below: int, plus: float, minus: float) -> str:
    """From the lines and the units of each sign. A stock ledger has about as much in as out."""
    if below > 2 * above and plus <= 0.25 * minus:
        return "negative"
    if below * 4 <= above:
        return "positive"
    return "positive" if below <= above and minus <= plus * (1 if below < 10 else 0.4) else ""


def settle_sign(lines: Lines, choices: Choices, ledger: Ledger) -> int:
    """1 if demand is positive in the file and -1 if negative. Drops receipts if told to."""
    above, below = lines.units > 0, lines.units < 0
    count_above, count_below = how_many(above), how_many(below)
    plus, minus = lines.units.sum(where=above), -lines.units.sum(where=below)
    sign = choices.given.get("sign") or _evident_sign(count_above, count_below, plus, minus)
    earlier = choices.remembered.get("sign", "")
    if "sign" not in choices.given and sign != "positive":
        sign = earlier if earlier.startswith("negative") or not sign else sign
    if not sign or (sign == "positive" and count_below and not count_above):
        raise Question(
            f"The file has {count_above:,} positive quantities ({plus:,.10g} units) and "
            f"{count_below:,} negative ones ({minus:,.10g} units). Which are demand?",
            "sign",
            [
                ("negative only", "The negative ones; the positive ones are receipts"),
                ("negative", "The negative ones; the positive ones reverse them"),
                ("positive", "The positive ones; the negative ones are returns"),
            ],
        )
    if choices.settle("sign", sign) == "positive":
        return 1
    role = "as reversals" if sign == "negative" else "as receipts, which are left out"
    choices.note(f"Negative quantities were read as demand, and positive ones {role}.")
    if sign == "negative only":
        lines.drop(above, "receipts", ledger)
    return -1
