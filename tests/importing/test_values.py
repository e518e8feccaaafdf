"""The spellings of dates and numbers."""

from datetime import date

import pytest

from tests.importing.reading import (
    days,
    lines,
    notes,
    question,
    read,
    refusal,
    report,
    series,
    span,
    totals,
    workbook,
)


def dated(*texts):
    return "item\tdate\tquantity\n" + "".join(f"A\t{text}\t1\n" for text in texts)


def counted(*texts):
    return "item;date;quantity\n" + "".join(f"K{n};2024-03-01;{t}\n" for n, t in enumerate(texts))


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y",
        "%y-%m-%d", "%d%m%Y", "%y%m%d", "%d-%b-%y", "%d%b%Y", "%B %d, %Y", "%A, %d %B %Y",
        "%Y-%m-%dT23:30:00Z", "%Y-%m-%d 00:10:00.123+07:00", "%m/%d/%Y 1:05 PM",
        "%d.%m.%Y 13.05", "%a %b %d 10:00:00 UTC %Y",
    ],
)  # fmt: skip
def test_forms_of_dates(form):
    result = read(dated(*(day.strftime(form) for day in days("2024-02-10", 25)[::-1])))
    assert series(result) == {"A": [1] * 25}
    assert span(result) == ("2024-02-10", "2024-03-05")


@pytest.mark.parametrize(
    "text",
    [
        "29/02/2567", "2567-02-29", "25670229", "29 ก.พ. 2567", "29 กุมภาพันธ์ พ.ศ. 2567",
        "29 ก.พ. 67", "2024年2月29日",
        "๒๙/๐๒/๒๕๖๗", "29. Februar 2024", "29 févr. 2024", "29 de febrero de 2024", "45351",
        "45351.75", "1709200000",
    ],
)  # fmt: skip
def test_leap_day_in_other_calendars_and_languages(text):
    assert span(read(dated(text))) == ("2024-02-29", "2024-02-29")


def test_dates_that_fit_two_orders_are_a_question():
    text = dated("01/02/2024", "03/02/2024")
    assert question(text) == ("date_order", ["dmy", "mdy"])
    assert span(read(text, date_order="dmy")) == ("2024-02-01", "2024-02-03")
    assert span(read(text, date_order="mdy")) == ("2024-01-02", "2024-03-02")


def test_one_date_anywhere_settles_the_order():
    assert span(read(dated(*["01/02/2024"] * 3000, "13/02/2024")))[0] == "2024-02-01"
    other = "item,date,qty,paid on\nA,01/02/2024,1,02/25/2024\n"
    assert span(read(other))[0] == "2024-01-02"


def test_first_days_of_more_than_a_year_are_months():
    result = read(dated(*(f"01/{1 + n % 12:02}/{2023 + n // 12}" for n in range(15))))
    assert (result.history.period, *span(result)) == ("month", "2023-01-01", "2024-03-01")


def test_an_order_that_the_file_contradicts_is_refused():
    assert question(dated("01/02/2024", "13/02/2024"), date_order="mdy") == ("date_order", ["dmy"])
    assert "mixes" in str(refusal(dated("13/02/2024", "02/14/2024")))


def test_two_digit_years_that_may_be_buddhist():
    text = dated("25/01/68", "26/01/68", "13/02/68")
    assert question(text) == ("era", ["buddhist", "common"])
    assert span(read(text, era="buddhist"))[0] == "2025-01-25"
    assert span(read(text.replace("item", "สินค้า")))[0] == "2025-01-25"


def test_dates_that_excel_half_converted(tmp_path):
    cells = [date(2024, 11, 3), date(2024, 12, 3), "13/03/2024", "14/03/2024"]
    path = workbook(tmp_path, {"S": [["item", "date", "qty"], *(["A", cell, 1] for cell in cells)]})
    assert question(path)[0] == "swapped_dates"
    assert span(read(path, swapped_dates="yes")) == ("2024-03-11", "2024-03-14")


@pytest.mark.parametrize(
    "labels",
    [
        ("2020-W52", "2020-W53", "2021-W01"),
        ("KW 52/2020", "KW 53/2020", "KW 1/2021"),
        ("202052", "202053", "202101"),
        ("2020-12-21", "2020-12-28", "2021-01-04"),
    ],
)
def test_weeks(labels):
    result = read(dated(*labels))
    assert (result.history.period, *span(result)) == ("week", "2020-12-21", "2021-01-04")


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("Year,Month", ["2023,12", "2024,1"], ("month", "2023-12-01", "2024-01-01")),
        ("Jahr,Monat", ["2023,Dez", "2024,Jan"], ("month", "2023-12-01", "2024-01-01")),
        ("year,week", ["2023,52", "2024,1"], ("week", "2023-12-25", "2024-01-01")),
        ("Day,Month,Year", ["31,12,2023", "1,1,2024"], ("day", "2023-12-31", "2024-01-01")),
    ],
)
def test_dates_in_several_columns(header, rows, expected):
    result = read(lines(*((row, "A", 3) for row in rows), header=f"{header},item,qty"))
    assert (result.history.period, *span(result)) == expected
    assert series(result) == {"A": [3, 3]}


def test_an_impossible_date_is_a_question_that_names_its_row():
    text = dated("2024-02-28", "2024-02-30", "2024-02-29")
    assert "row 3: unreadable date '2024-02-30'" in str(refusal(text))
    assert report(read(text, bad_lines="skip"))["Left out: unreadable date"] == (1, 1, "3")


def test_a_mistyped_year_does_not_stretch_the_history():
    text = dated(*days("2024-03-01", 20), "2042-03-05")
    assert question(text) == ("until_date", ["2024-03-20", "2042-03-05"])
    assert totals(read(text, until_date="2024-03-20")) == {"A": 20}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1,5", "1.234", "2"], [1.5, 1234, 2]),
        (["1.5", "1,234", "1.234"], [1.5, 1234, 1.234]),
        (["1.234.567", "1,234"], [1234567, 1.234]),
        (["1 234,5", "1\u00a0234", "1'234"], [1234.5, 1234, 1234]),
        (["+3", "1.2E+3", " 4 ", "'5", "๑๒"], [3, 1200, 4, 5, 12]),
        (["2 pcs", "1 pc", "3"], [2, 1, 3]),
        (["0.250 kg", "1.500 kg"], [0.25, 1.5]),
    ],
)
def test_forms_of_numbers(texts, expected):
    assert read(counted(*texts)).positive.tolist() == expected


@pytest.mark.parametrize("text", ["-5", "(5)", "5-", "−5", "5,00-"])
def test_forms_of_negatives(text):
    assert read(counted("9", text)).negative.tolist() == [0, -5]


def test_a_mark_that_fits_both_ways_is_a_question():
    assert question(counted("1.234", "7")) == ("decimal", ["point", "comma"])
    assert totals(read(counted("1.234", "7"), decimal="comma"))["K0"] == 1234
    assert totals(read(counted("1.234", "7"), decimal="point"))["K0"] == 1.234


def test_prices_settle_the_mark_but_codes_do_not():
    assert totals(read("item;date;qty;price\nA;2024-03-01;1.234;9,95\n")) == {"A": 1234}
    assert question("item;date;qty\n90.75;2024-03-01;1.234\n")[0] == "decimal"


@pytest.mark.parametrize("text", ["ten", "5k", "3 boxes", "12%", "1e99", "1.2.3", "inf"])
def test_unreadable_quantities_are_a_question(text):
    assert question(counted("1 kg", "2", "3", text))[0] == "bad_lines"


def test_a_missing_quantity_is_unknown_and_not_zero():
    result = read(
        lines(("A", "2024-03-01", 1), ("A", "2024-03-02", "#N/A"), ("A", "2024-03-04", 2))
    )
    assert series(result) == {"A": [1, None, 0, 2]}
    assert "no quantity: 1 line (row 3)" in notes(result)


def test_two_digit_years_are_told_from_days():
    assert span(read(dated("15/03/24", "16/03/24"))) == ("2024-03-15", "2024-03-16")
    assert span(read(dated("24/03/15", "24/03/16"))) == ("2024-03-15", "2024-03-16")
    months = read(dated(*(f"01/{1 + n % 12:02}/{20 + n // 12}" for n in range(48))))
    assert span(months) == ("2020-01-01", "2023-12-01")
    year = read(dated(*(day.strftime("%y/%m/%d") for day in days("2023-01-01", 365))))
    assert span(year) == ("2023-01-01", "2023-12-31")
