"""Promotions, stock-outs and closures."""

from datetime import date

import pytest
import xlsxwriter

from core.errors import InputError, Question
from core.importing.events import read_events
from core.importing.templates import template_bytes
from core.project.origin import Source
from core.project.tables import CLOSED, OUT_OF_STOCK, Event
from tests.importing.reading import notes

FIRST, LAST = date(2025, 10, 20), date(2025, 10, 22)


def read(text, **options):
    source = Source.pasted(text.replace("|", "\n"))
    result = read_events(source, options, known_items=("A", "B"))
    assert read_events(source, result.reading.chosen, known_items=("A", "B")).lines == result.lines
    everything, *parts = result.reading.report
    assert everything.lines == sum(part.lines for part in parts)
    return result


def test_its_own_headers():
    result = read(
        "from,to,event,item,supplier,factor|2025-10-20,, Big  Leaflet,a,,1.5|"
        "2025-10-20,2025-10-22,Closed for New Year,,Acme,|2025-10-20,,fair,Z,,"
    )
    assert result.lines == (
        Event("big leaflet", FIRST, FIRST, "A", factor=1.5),
        Event(CLOSED, FIRST, LAST, supplier="Acme"),
        Event("fair", FIRST, FIRST, "Z"),
    )
    assert "the history lacks: Z" in notes(result)


def test_the_blank_template_has_no_events(tmp_path):
    (tmp_path / "events.xlsx").write_bytes(template_bytes("events"))
    assert read_events(Source.file(tmp_path / "events.xlsx")).lines == ()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Event ID,Start date,End date,Event name|1,2025-10-20,2025-10-22,Sold-out", OUT_OF_STOCK),
        ("From,Until,Reason|2025-10-20,2025-10-22,Factory shutdown", CLOSED),
        ("From,Until,Reason|2025-10-20,2025-10-22,Competitor closed", "competitor closed"),
        ("Von;Bis;Aktion|20.10.2025;22.10.2025;Betriebsferien", CLOSED),
        ("Date de début;Date de fin;Événement|20/10/2025;22/10/2025;Rupture", OUT_OF_STOCK),
        ("วันที่เริ่ม,วันที่สิ้นสุด,กิจกรรม|20/10/2568,22/10/2568,ของหมด", OUT_OF_STOCK),
    ],
)
def test_other_headers_and_names(text, name):
    assert read(text).lines == (Event(name, FIRST, LAST),)


def test_a_month_is_all_its_days():
    assert read("Month,Event|2025-10,x").lines == (
        Event("x", date(2025, 10, 1), date(2025, 10, 31)),
    )


@pytest.mark.parametrize(
    ("header", "cell", "factor"),
    [
        ("factor", "+50%", 1.5), ("factor", "-20%", 0.8), ("factor", "x2", 2), ("factor", "0", 0),
        ("factor", "150%", 1.5), ("Uplift", "50%", 1.5), ("Uplift %", "40", 1.4),
    ],
)  # fmt: skip
def test_factors(header, cell, factor):
    assert read(f"from,event,{header}|2025-10-20,x,{cell}").lines[0].factor == factor


def test_a_percentage_with_no_sign_is_a_question(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "e.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["from", "event", "factor"])
        sheet.write_row(1, 0, ["2025-10-20", "x"])
        sheet.write(1, 2, 0.5, book.add_format({"num_format": 9}))  # what Excel makes of +50%
    for source in (
        Source.file(tmp_path / "e.xlsx"),
        Source.pasted("from,event,factor\n2025-10-20,x,50%"),
    ):
        with pytest.raises(Question) as asked:
            read_events(source)
        assert asked.value.option == "factor_is"
        assert read_events(source, {"factor_is": "change"}).lines[0].factor == 1.5


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("2025-10-20,2025-10-02,x,", "before the start"),
        ("2025-10-20,,x,-1", "negative"),
        ("2025-10-20,,x,-120%", "negative"),
        ("2025-10-20,,x,much", "unreadable factor"),
        ("soon,,x,", "unreadable date"),
        ("2025-10-20,,,", "no name"),
    ],
)
def test_mistakes_are_named_by_row(row, problem):
    text = f"from,to,event,factor|2025-10-20,2025-10-22,x,2|{row}"
    with pytest.raises(InputError, match=f"row 3.*{problem}"):
        read(text)
    assert len(read(text, bad_lines="skip").lines) == 1


def test_an_event_for_one_category_is_not_taken_for_all_items():
    with pytest.raises(Question) as asked:
        read("from,event,Category|2025-10-20,leaflet,Dairy")
    assert asked.value.option == "item_column"
