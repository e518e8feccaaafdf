"""Short ways to read small tables in the readers' tests."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
import xlsxwriter

from core.errors import InputError, Question
from core.importing.demand.read import read_demand
from core.project.origin import Source
from tests.samples import as_texts


def read(*tables, **options):
    """Read texts or files, and check what must hold for every reading. Facts come as text."""
    sources = [Source.pasted(t) if isinstance(t, str) else Source.file(t) for t in tables]
    result = read_demand(sources, options)
    everything, *parts = result.reading.report
    assert everything.reason == "Read"
    assert everything.lines == sum(part.lines for part in parts)
    assert everything.units == pytest.approx(sum(part.units for part in parts))
    used = sum(part.units for part in parts if part.reason.startswith("Used"))
    assert abs(used) == pytest.approx(np.nansum(result.history.demand))

    try:
        again = read_demand(sources, result.reading.chosen)
    except InputError as error:
        raise AssertionError(f"The choices made do not read the file again: {error}") from error
    assert again.history.items == result.history.items
    assert again.history.period == result.history.period
    assert again.facts == result.facts
    np.testing.assert_array_equal(again.history.demand, result.history.demand)
    np.testing.assert_array_equal(again.history.dates, result.history.dates)
    return replace(result, facts=as_texts(result.facts))


def series(result):
    """Each item's demand by period, with None where it is unknown."""
    rows = result.history.demand.tolist()
    return {
        item: [None if np.isnan(units) else units for units in row]
        for item, row in zip(result.history.items, rows, strict=True)
    }


def totals(result):
    return {item: sum(filter(None, row)) for item, row in series(result).items()}


def span(result):
    return tuple(str(day) for day in result.history.dates[[0, -1]])


def notes(result):
    return " ".join(result.reading.notes)


def report(result):
    return {line.reason: (line.lines, line.units, line.rows) for line in result.reading.report}


def refusal(*tables, **options):
    with pytest.raises(InputError) as caught:
        read(*tables, **options)
    return caught.value


def question(*tables, **options):
    """The option that the reader asks for, and the values that it offers."""
    asked = refusal(*tables, **options)
    assert isinstance(asked, Question), asked
    return asked.option, [value for value, _ in asked.choices]


def days(first, count, step=1):
    return [date.fromisoformat(first) + timedelta(step * number) for number in range(count)]


def lines(*rows, header="item,date,quantity"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def saved(folder, text, name="demand.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def workbook(folder, sheets, **options):
    """An xlsx file from rows by sheet name."""
    path = folder / "book.xlsx"
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path
