"""Items, dates and sites that stand above their lines, and headers that come again."""

import pytest

from core.importing.demand.read import read_demand
from core.project.origin import Source
from tests.importing.reading import question, read, report, series, span, totals, workbook
from tests.importing.sales import (
    BY_DAY,
    BY_ITEM,
    DAYS,
    MONTHLY,
    MONTHS,
    NAMES,
    PRICES,
    SALES,
    SOLD,
    assert_monthly,
    assert_sales,
    text,
    units_of,
)  # fmt: skip

ALL = sum(SOLD.values())


@pytest.mark.parametrize(
    ("heading", "closing"),
    [
        ("{day:%m/%d/%Y}", ";;;{value}"),
        ("{day}", ";;{units};{value}"),
        ("Datum: {day:%d.%m.%Y}", "Summe {day:%d.%m.%Y};;{units};{value}"),
        ("Invoice 7;{day:%d.%m.%Y};Acme", ""),
        ("วันที่ {day.day} มีนาคม 2568", "Kokku;;{units};{value}"),
        ("lundi {day.day} mars 2025", ""),
        ("Vendas do dia {day:%d/%m/%Y}\nItem;Name;Qty;Value", "Total;;{units};"),
    ],
)
def test_dates_in_headings(heading, closing):
    table = "Daily report\n\n" + "Item;Name;Qty;Value\n" * ("Item" not in heading)
    for day, sales in BY_DAY.items():
        rows = [(item, NAMES[item], units, units * PRICES[item]) for item, units in sales]
        sums = {"day": day, "units": units_of(sales), "value": sum(row[3] for row in rows)}
        table += f"{heading.format(**sums)}\n{text(*rows)}{closing.format(**sums)}\n"
    assert assert_sales(table).reading.chosen["date_column"] == "Above: date"


def test_sites_in_headings_over_dates_in_headings():
    body = "".join(text([day], *((i, NAMES[i], n) for i, n in own)) for day, own in BY_DAY.items())
    table = f"Item;Name;Qty\nStore: N\n{body}Store: S\n{body}"
    assert_sales(table, 2)
    assert_sales(table, site="S")
    assert len(totals(read(table, site_column="Above: Store"))) == 8


@pytest.mark.parametrize("heading", ["{};;{}", "Artículo:;{};{}"])
def test_items_in_headings_with_shifted_subtotals(heading):
    table = "Número;Reng;Emisión;Almacén;Cantidad;Precio Unitario\n"
    for item, sales in BY_ITEM.items():
        table += heading.format(item, NAMES[item]) + "\n"
        table += text(*((f"{n:05}{item[2]}", 1, d, 1, n, PRICES[item]) for d, n in sales))
        table += f"Sub-Totales:;{units_of(sales)};28.2\n"
    result = assert_sales(f"{table}Totales:;{ALL};274.2\n")
    assert result.facts["B-20"] == {"description": "Saw"}
    assert report(result)["Left out: headings"][0] == 4


def test_headings_are_not_the_items_if_a_column_is():
    body = text(*SALES)
    assert_sales(f"Date;Item;Qty\nAcme\n{body}Total Acme;;{ALL}\nBolt Ltd\n{body}", 2)


@pytest.mark.parametrize("groups", [BY_DAY, BY_ITEM])
@pytest.mark.parametrize("form", ["compact", "outline", "tabular"])
def test_pivot_tables(groups, form):
    header = ["Date", "Item"][:: 1 if groups is BY_DAY else -1]
    rows = [["Row Labels", "Sum of Qty"] if form == "compact" else [*header, "Sum of Qty"]]
    for name, own in groups.items():
        rows += {
            "compact": [(name, units_of(own)), *own],
            "outline": [(name, "", units_of(own)), *(("", *pair) for pair in own)],
            "tabular": [
                (name, *own[0]),
                *(("", *pair) for pair in own[1:]),
                (f"{name} Total", "", units_of(own)),
            ],
        }[form]
    assert_sales(text(*rows, ["Grand Total", *[""] * (form != "compact"), ALL]))


def test_a_pivot_table_with_averages_or_an_unknown_word_for_total():
    rows = [["Rea sildid", "Sum of Qty", "Foo"]]
    for day, own in BY_DAY.items():
        rows += [(f"{day} (4)", units_of(own), 7.7), *((i, n, PRICES[i]) for i, n in own)]
    assert_sales(text(*rows))
    assert_sales(text(*(row[:2] for row in rows), ("Kokku", ALL)))


def test_equal_rows_and_items_without_demand_are_no_groups():
    rows = [[f"Cap {n}", 5, 6, 7] for n in range(16)]
    table = text(
        ["Item;Jan-24;Feb-24;Mar-24"], ["Diary 2025"], *rows[:8], ["Diary 2026"], *rows[8:]
    )
    assert sorted(totals(read(table)).values()) == [0, 0, *[18] * 16]
    assert len(totals(read(text(["Item;Jan-24;Feb-24;Mar-24"], *rows)))) == 16


def test_the_total_of_sites_across_is_the_quantity():
    rows = [(day, item, units - 1, 1, units) for day, item, units in SALES]
    assert_sales(text(["Date;Item;North;South;Grand Total"], *rows))


def test_a_pivot_table_of_years_months_and_items():
    rows = []
    for n, month in enumerate(MONTHS):
        own = [(item, row[n]) for item, row in MONTHLY.items()]
        rows += [(month, units_of(own)), *own]
    year = sum(map(sum, MONTHLY.values()))
    assert_monthly(text(["Row Labels", "Sum of Qty"], (2023, year), *rows, (2024, year), *rows), 2)


def test_a_pivot_table_with_sites_across():
    def numbers(units):
        return [9 * units, units, 18 * units, 2 * units, 27 * units, 3 * units]

    rows = [["", "Norte", "", "Sur", "", "", ""], ["", *["Importe", "Cantidad"] * 3]]
    rows.append(["Total", *numbers(ALL)])
    for day, own in BY_DAY.items():
        rows.append([f"{day.day} mar 2025", *numbers(units_of(own))])
        rows += [[item, *numbers(units)] for item, units in own]
    assert_sales(text(*rows), 3)
    assert_sales(text(*rows), 2, site="Sur")


def test_either_level_of_a_pivot_table_may_be_the_items():
    rows = [["Row Labels", *(f"{month}-24" for month in MONTHS)]]
    for item, row in MONTHLY.items():
        rows += [[item, *(2 * units for units in row)], ["North", *row], ["South", *row]]
    assert question(text(*rows)) == ("item_column", ["Row Labels", "Above: group row"])
    assert_monthly(text(*rows), 2, item_column="Above: group row")


def test_an_item_over_several_columns():
    rows = [
        ["", *(cell for item in PRICES for cell in (item, ""))],
        ["Date", *["Qty", "Value"] * 4],
    ]
    for day, own in BY_DAY.items():
        sold = [(dict(own).get(item, 0), price) for item, price in PRICES.items()]
        rows.append([day, *(cell for units, price in sold for cell in (units, units * price))])
    assert_sales(text(*rows))


@pytest.mark.parametrize(
    ("weeks", "dates"),
    [
        (range(1, 15), ("2024-12-30", "2025-03-31")),
        ([f"W{n}" for n in (50, 51, 52, *range(1, 12))], ("2024-12-09", "2025-03-10")),
    ],
)
def test_a_year_label_that_starts_late(weeks, dates):
    result = read(text([""] * 4 + [2025], ["Item", *weeks], ["A", *[3, 1] * 7], ["B", *[2] * 14]))
    assert (totals(result), span(result)) == ({"A": 28, "B": 28}, dates)


def test_periods_in_the_names_of_sheets_and_in_titles(tmp_path):
    by_day = {f"{d:%d.%m.%Y}": [("Item", "Qty"), *own] for d, own in BY_DAY.items()}
    assert_sales(workbook(tmp_path, by_day), sheet="all")
    rows = [("Day", "Item", "Qty"), *((day.day, item, units) for day, item, units in SALES)]
    assert_sales(text(["Ventas marzo 2025"], *rows))
    months = read(workbook(tmp_path, {"Feb 2025": rows, "Mar 2025": rows}), sheet="all")
    assert (span(months), sum(totals(months).values())) == (("2025-02-10", "2025-03-18"), 2 * ALL)
    assert_monthly(
        text(["Sales 2024"], [], ["Item", *MONTHS], *([i, *r] for i, r in MONTHLY.items()))
    )


def test_sites_in_the_names_of_sheets(tmp_path):
    sheets = {
        site: [("Date", "Item", "Qty"), *((day, "A", units) for day in DAYS)]
        for site, units in (("N", 1), ("S", 2))
    }
    book = workbook(tmp_path, sheets)
    first = read(book, sheet="(all)", site_column="Above: sheet")
    assert totals(first) == {"A @ N": 9, "A @ S": 18}
    remembered = {first.reading.signature: first.reading.chosen}
    assert series(read_demand([Source.file(book)], remembered=remembered)) == series(first)


@pytest.mark.parametrize("last", ["Quantity", "Customer"])
def test_headers_repeated_beside_a_date(last):
    rows = [(day, *cells) for day, own in BY_DAY.items() for cells in (("Item", last), *own)]
    table = text(("Date", "Item", last), *rows[1:])
    if last == "Quantity":
        assert_sales(table)
    else:
        assert totals(read(table)) == {item: len(own) for item, own in BY_ITEM.items()}


@pytest.mark.parametrize("header", [["Item;Qty;Date"], ["", "SKU;Quantity;Date"]])
def test_a_second_table_with_its_columns_in_another_order(header):
    later = text(*((item, units, day) for day, item, units in SALES[15:]))
    assert_sales("\n".join([text(("Date", "Item", "Qty"), *SALES[:15])[:-1], *header, later]))


def test_a_second_table_of_something_else_is_not_added():
    table = text(("Date", "Item", "Qty"), *SALES)
    assert_sales(f"{table}\n{table.replace('Qty', 'Value')}")
    both = f"Sales\n{table}\nPurchases\n{table}"
    assert question(both)[0] == "filter"
    assert_sales(both, filter="Sales")


def test_the_top_of_each_printed_page():
    top = "ACME Ltd\nPrinted 2025-04-01;;Page {}\nDate;Item;Qty\n"
    assert_sales("".join(top.format(n) + text(*SALES[10 * n : 10 * n + 10]) for n in range(4)))
