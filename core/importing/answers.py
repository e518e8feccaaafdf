"""Try the answers to a question about a list: of items, stock, orders, receipts or events."""

from collections.abc import Callable
from typing import TypeVar

from core.errors import InputError, Question
from core.importing.import_report import READ, USED
from core.project.origin import Options, Origin
from core.project.tables import EventTable, ItemTable, OrderTable, ReceiptTable
from core.wording import count_of

T = TypeVar("T", bound=ItemTable | OrderTable | ReceiptTable | EventTable)

_MOST_BYTES = 20_000_000
"""Read for one question, over all its answers. Those beyond are offered untried."""


def read_or_ask(read: Callable[[Options], T], origin: Origin) -> T:
    """A question comes without the answers that fail, and says what the others give."""
    try:
        return read(origin.options)
    except Question as question:
        source, option = origin.sources[0], question.option or ""
        size = source.path.stat().st_size * 4 if source.path else len(source.text or "")
        tried = question.choices[: _MOST_BYTES // max(size, 1) * (option != "encoding")]
        likely = getattr(question, "likely", ()) or [value for value, _ in tried]
        offered, problem = [], ""
        for value, label in tried:
            try:
                lines = {
                    r.reason: r.lines for r in read(origin.options | {option: value}).reading.report
                }
                if lines[READ] and not lines[USED]:
                    raise InputError("No line is left to use.")
                offered.append(
                    (value, f"{label}: {lines[USED]:,} of {count_of(lines[READ], 'line')} used")
                )
            except InputError as error:
                if isinstance(error, Question) and error.option != option and value in likely:
                    offered.append((value, f"{label}: another question follows"))
                problem = problem or str(error)
        question.choices = (*offered, *question.choices[len(tried) :])
        if tried and not question.choices:
            question.args = (f"{question} No answer works: {problem}",)
        raise
