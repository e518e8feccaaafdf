"""Try the answers to a question: drop those that fail, and take a sole sensible one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.errors import InputError, Question
from core.importing.cells.table import Table
from core.importing.columns.picking import WhichColumn
from core.importing.demand.judging.evidence import UNDATED, Fault
from core.importing.values.dates import TooCoarse
from core.project.origin import NONE, Options
from core.project.tables import DemandTable

_SAMPLE_CELLS = 400_000
_RUNS = 100
_FURTHER_QUESTIONS = 3
_FURTHER_ANSWERS = 4


class Trial(NamedTuple):
    """`is_partial` says that only some rows were read, and `asks` that it took further answers."""

    table: DemandTable
    faults: list[Fault]
    is_partial: bool
    asks: bool = False

    @property
    def label(self) -> str:
        faults = [fault.text for fault in self.faults if fault.text != UNDATED]  # `gives` says so
        but = f", but {faults[0]}" if faults else ""
        after = ", after another question" if self.asks else ""
        return f"{'in a sample, ' * self.is_partial}{self.table.reading.gives}{after}{but}"


Attempt = Callable[[Options], Trial]


def sample_of(table: Table, tables: int) -> Table:
    """Runs of rows from the first to the last, where there are too many to read for each answer."""
    most = max(_SAMPLE_CELLS // tables // max(10, len(table.columns)), 2 * _RUNS)
    if len(table.rows) <= most:
        return table
    starts = np.linspace(0, len(table.rows) - most // _RUNS, _RUNS).astype(np.int64)
    lines = np.unique(starts[:, None] + np.arange(most // _RUNS))
    return table.changed(rows=table.rows[lines], is_partial=True)


def sole_answer(
    question: Question, options: Options, attempt: Attempt, is_large: Callable[[], bool]
) -> str:
    """The only sensible answer. Otherwise `question` is raised, with the answers that work.

    In a file that `is_large`, an answer may fail only because the sample lacks its lines.
    """
    option = question.option or ""
    if option == "encoding":  # its answers were tried on the bytes
        raise question
    trials = {v: _tried(options | {option: v}, attempt, {option}) for v, _ in question.choices}
    working = {value: trial for value, trial in trials.items() if isinstance(trial, Trial)}
    if coarse := _too_coarse(trials):
        raise coarse
    if not options.get(option) and (sole := _sole(question, working)):
        return sole
    if isinstance(question, WhichColumn) and not all(trial.faults for trial in working.values()):
        working = {
            v: t for v, t in working.items() if not t.faults or v in (*question.likely, NONE)
        }
    is_kept = is_large() and option != "layout" and not isinstance(question, WhichColumn)
    answers = list(question.choices)
    if option == "item_column":
        answers.sort(key=lambda pair: pair[0] not in working or bool(working[pair[0]].faults))
    offered = [
        (value, f"{label}: {working[value].label}" if value in working else label)
        for value, label in answers
        if value in working or is_kept
    ]
    if trials and not offered:
        first = min(trials.values(), key=lambda problem: isinstance(problem, Question))
        error = InputError(f"{question} No answer gives a history: {first}", option)
        if len(trials) > 1 and len(set(map(str, trials.values()))) == 1:
            error = InputError(str(first))
        vars(error).update({k: v for k, v in vars(question).items() if k == "reading"})
        raise error
    question.choices = tuple(offered)
    raise question


def _too_coarse(trials: dict[str, Trial | InputError]) -> InputError | None:
    if any(isinstance(trial, Trial) and not trial.faults for trial in trials.values()):
        return None
    return next((trial for trial in trials.values() if isinstance(trial, TooCoarse)), None)


def _sole(question: Question, working: dict[str, Trial]) -> str:
    """The likely column that has no fault, if no other gives anything else without one."""
    likely = question.likely if isinstance(question, WhichColumn) else ()
    sensible = [v for v in likely if v in working and all(f.is_slight for f in working[v].faults)]
    if not sensible or sensible[0] == NONE or working[sensible[0]].faults:
        return ""
    return sensible[0] * all(_are_same(working[sensible[0]], working[v]) for v in sensible[1:])


def _tried(options: Options, attempt: Attempt, asked: set[str]) -> Trial | InputError:
    """What `options` give, with the first answer that works to each further question."""
    try:
        trial = attempt(options)
    except Question as question:
        option = question.option or ""
        if option in asked or len(asked) > _FURTHER_QUESTIONS:
            return question
        likely = getattr(question, "likely", ())[:_FURTHER_ANSWERS]
        values = [value for value, _ in question.choices]
        found: dict[str, Trial] = {}
        for value in dict.fromkeys([*likely, *values[:2], *values[-1:]]):
            if found and value not in likely:
                break
            own = _tried(options | {option: value}, attempt, asked | {option})
            if isinstance(own, TooCoarse) and not found:
                return own
            if isinstance(own, Trial):
                found[value] = own
        if sole := _sole(question, found):
            return found[sole]
        best = min(found.values(), key=lambda own: len(own.faults), default=None)
        return best._replace(asks=True) if best else question
    except InputError as error:
        return error
    fatal = [fault.text for fault in trial.faults if fault.is_fatal]
    if not (trial.is_partial or trial.table.booked or np.nansum(trial.table.history.demand)):
        fatal.append("has no demand")
    return InputError(f"the reading {fatal[0]}.") if fatal else trial


def _are_same(one: Trial, other: Trial) -> bool:
    ours, theirs = one.table.history, other.table.history
    is_whole = not (one.asks or other.asks or (one.is_partial and ours.items == theirs.items))
    is_alike = one.table.reading.gives == other.table.reading.gives  # as a code and its name are
    return is_whole and is_alike and np.array_equal(ours.demand, theirs.demand, equal_nan=True)
