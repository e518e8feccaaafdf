"""Find the faults of a reading: in what it leaves out, its dates and its totals."""

import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from core.errors import InputError, Question
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.columns.picking import Picker
from core.importing.demand.header_dates import YEAR_HEADER
from core.importing.demand.judging.evidence import UNDATED, Evidence, Fault
from core.importing.demand.judging.items import item_faults
from core.importing.demand.judging.labels import label_faults, ledger_faults, measure_faults
from core.importing.demand.judging.quantities import money_across, quantity_faults, running_totals
from core.importing.demand.lines import Lines
from core.importing.import_report import LEFT_OUT, READ, ROWS_PER_LAYER, Ledger, left_out
from core.importing.spelling.cell import text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import NUMBER
from core.importing.spelling.meaning import has, ideas_of, says_total
from core.importing.spelling.number_forms import numeral_of
from core.importing.values.date_order import date_of
from core.importing.values.dates import TooCoarse
from core.wording import exact

_MUCH = 0.25
_MATERIAL = 0.02
_QUARTERS = r"(?:[qth]|qtr|quart\w*|trim\w*|k[vw]art\w*|semest\w*|triwulan|кв\w*|ไตรมาส|季度)"
_QUARTER = re.compile(rf"(?<![a-z]){_QUARTERS}\W*[1-4](?!\d)|(?<!\d)[1-4]\W*{_QUARTERS}(?![a-z])")


def faults_of(picker: Picker, lines: Lines, ledger: Ledger) -> list[Fault]:
    case = Evidence(picker, lines, ledger)
    if not len(case.at):
        return [Fault("has no demand")]
    if not (lines.is_wide or lines.dated or case.date or case.quantity):
        raise InputError(
            f"{case.table.name} has no column of dates and none of quantities. Export a table "
            "with a column each for the item, the date and the quantity."
        )
    found = [*_unexplained(case), *_dates(case), *label_faults(case), *_totals(case)]
    found += running_totals(case)
    if lines.is_wide:
        found += [*money_across(case), *measure_faults(case)]
    else:
        found += item_faults(case, case.item) if case.item else ()
        found += [*quantity_faults(case), *ledger_faults(case)]
    return found


def _unexplained(case: Evidence) -> Iterator[Fault]:
    report = {line.reason: line for line in case.ledger.report()}
    given = case.picker.choices.given
    read = report[READ]
    for reason in ("no item code", "no date", "unreadable date", "unreadable quantity"):
        if not (lost := report.get(left_out(reason))):
            continue
        share = max(lost.lines / read.lines, min(abs(lost.units / (read.units or np.inf)), 1))
        text = f"leaves out {share:.0%} of the file ({reason})"
        if reason.startswith("unreadable"):
            yield from [Fault(text, is_fatal=share > 0.6)] * (share > _MUCH / 2)
        elif share > _MUCH and len(case.ledger.places(lost.reason)) > 2:
            option = f"{reason.split()[1]}_column"
            scores = roles.item_scores if option == "item_column" else roles.date_scores
            rivals = [c for c, score in scores(case.picker.free).items() if score > 6]
            if option in given or "empty_labels" in given:
                yield Fault(text)
            else:
                problem = f"has {reason} in {share:.0%} of its demand, which would be left out."
                own = [case.picker.roles[option], *rivals]
                yield Fault(text, case.picker.question(option, problem, own))


def _dates(case: Evidence) -> Iterator[Fault]:
    if _are_years_or_quarters(case):
        raise TooCoarse(
            f"{case.table.name} holds totals for years or quarters, which cannot be planned "
            "from. Export days, weeks or months."
        )
    if not case.lines.dated:
        is_amount = case.date and has(case.date.ideas, f"quantity amount {roles.MONEY}")
        yield Fault(UNDATED, is_fatal=bool(is_amount))
    elif case.date and case.date.kind == NUMBER:  # any five digits are one of Excel's days
        first, last = (date_of(day).year for day in np.percentile(case.days, [5, 95]))
        if case.date not in roles.date_scores([case.date]):
            yield Fault("takes plain numbers for dates")
        if first < 1980 or last > date.today().year + 10:
            text, none = f"gives dates from {first} to {last}", "None: a row for each period"
            yield case.ask("date_column", text, [], none)._replace(is_fatal=True)


def _are_years_or_quarters(case: Evidence) -> bool:
    headers, columns = [fold(c.header) for c in case.counted], case.table.columns
    if len(headers) > 1 and not case.date and all(map(_QUARTER.search, headers)):
        return True
    if case.lines.dated or case.lines.unit:
        return False
    if case.date and roles.holds_years(case.date):
        return True
    if any(map(YEAR_HEADER.fullmatch, headers)):
        return sum(bool(YEAR_HEADER.fullmatch(c.header)) for c in columns) > 1
    years = [c for c in columns if roles.holds_years(c) and len(c.cells) > 2]
    is_finer = period_groups(case.table) or roles.date_scores(columns)
    return not is_finer and any(len(c.codes) <= len(c.cells) * len(case.lines.items) for c in years)


def _totals(case: Evidence) -> Iterator[Fault]:
    """A last row that says Total holds the sum of all lines, or of the last few."""
    table, lines, ledger = case.table, case.lines, case.ledger
    places = np.sort(ledger.places(left_out("totals")))
    is_whole = not table.is_partial and table.layer_height >= len(table.grid.ids)
    if not len(places) or not is_whole or table.overlong.any():
        return
    cells = table.grid.row(int(places[-1] % ROWS_PER_LAYER) - 1)
    numerals = np.array([(numeral_of(text_of(cell)) or (np.nan,) * 2)[:2] for cell in cells])
    stated = np.abs(np.nansum(numerals[[c.position for c in case.counted]], axis=0))
    is_sum = any(says_total(c) and "statistic" not in ideas_of(str(c)) for c in cells)
    if not is_sum or not stated.any():
        return
    # A total may stand a cell aside, and lines that were left out may be part of it.
    own = np.r_[stated, [] if lines.is_wide else np.abs(numerals.ravel())][:, None]
    lost = [line for line in ledger.report() if line.reason.startswith(LEFT_OUT)]
    slack = sum(abs(line.units) for line in lost if "totals" not in line.reason)
    sums = np.abs(np.cumsum(lines.units[::-1]))
    if np.isclose(own, sums if len(places) > 1 else sums[-1], 1e-4, slack).any():
        return
    later = len(sums) - np.searchsorted(lines.place, [0, *places[:-1]])
    gaps = np.abs(stated[:, None] / np.maximum(sums[later[later > 0] - 1], 1e-9) - 1)
    total = stated[gaps.min(axis=1).argmin()]
    text = f"adds up to {exact(sums[-1])} where its own total is {exact(total)}"
    problem = f"{table.name} {text}. Some lines may be missing, or be sums of others."
    if np.isclose(own * 2, sums[-1]).any():
        raise InputError(f"{problem} Remove the subtotals, or else the total.")
    case.picker.choices.note(problem, is_flaw=True)
    is_slight = gaps.min() < _MATERIAL or total in (len(sums), len(lines.items))
    if is_slight or case.picker.choices.use("own_total"):
        yield Fault(text)
    else:
        answers = [("ignore", "Use the lines as they stand")]
        yield Fault(text, Question(f"{problem} Correct it, or go on?", "own_total", answers))
