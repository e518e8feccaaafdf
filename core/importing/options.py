"""Every choice about how a file is read, declared once for the form and the command line."""

from dataclasses import dataclass
from typing import Literal

from core.project.fields import ITEM_FIELDS
from core.project.origin import NONE
from core.project.periods import PERIODS_PER_YEAR
from core.project.project import Kind

ALL_SHEETS = "(all)"
"""As the value of `sheet`: every sheet with the same headers. Plain "all" is taken too."""
ALL_SITES = "(all)"
"""As the value of `site`: every site, whichever the demand is limited to."""

LINES, ITEM_ROWS, ITEM_COLUMNS = "lines", "item-rows", "item-columns"
LAYOUT_CHOICES = (
    (LINES, "A line for each sale or issue"),
    (ITEM_ROWS, "A row for each item, periods across"),
    (ITEM_COLUMNS, "A column for each item, periods down"),
)
PERIOD_CHOICES = tuple((period, period.capitalize()) for period in PERIODS_PER_YEAR)


@dataclass(frozen=True)
class ReadOption:
    """One choice.

    A "choice" takes one of `choices`, which are (value, label) pairs. A "column" takes a header
    and a "sheet" a sheet's name, or one of `choices`. A "text" takes anything, and its `choices`
    are suggestions. The window always shows the `common` ones.
    """

    name: str
    label: str
    help: str
    kind: Literal["choice", "column", "sheet", "text"]
    choices: tuple[tuple[str, str], ...] = ()
    common: bool = False


def _column(name: str, label: str, help: str, none: str = "", common: bool = False) -> ReadOption:
    choices = ((NONE, none),) if none else ()
    return ReadOption(f"{name}_column", label, help, "column", choices, common)


# fmt: off
_SHEET = ReadOption("sheet", "Sheet", "The sheet of the workbook that holds the table.", "sheet",
                    ((ALL_SHEETS, "All sheets with the same headers"),), common=True)
_TABLE = (
    ReadOption("header_row", "Header row", "The row that holds the headers, as Excel numbers it. "
               "0 if there is none.", "text"),
    ReadOption("encoding", "Text encoding", "Change it if names look garbled in the preview.",
               "text", (("utf-8", "Unicode (UTF-8)"), ("utf-16", "Unicode (UTF-16)"),
                        ("cp874", "Thai (874)"), ("cp1252", "Western European (1252)"),
                        ("cp1250", "Central European (1250)"), ("cp1251", "Cyrillic (1251)"))),
    ReadOption("separator", "Separator", "What parts the columns of a text file.", "choice",
               (("comma", "Comma"), ("semicolon", "Semicolon"), ("tab", "Tab"), ("pipe", "Bar |"),
                ("space", "Spaces"))),
    ReadOption("decimal", "Decimal mark", "Settles whether 1.234 is about one or over a thousand.",
               "choice", (("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5"))),
)
_DATES = (
    ReadOption("date_order", "Date order", "Settles whether 01/02/2025 is in February or January.",
               "choice", (("dmy", "Day, month, year"), ("mdy", "Month, day, year"),
                          ("ymd", "Year, month, day")), common=True),
    ReadOption("era", "Two-digit years", "Settles whether the year 68 is 1968 or Buddhist 2568.",
               "choice", (("common", "Western: 25 is 2025"), ("buddhist", "Buddhist: 68 is 2025"))),
    ReadOption("swapped_dates", "Swapped day and month", "Excel can swap them in the dates up to "
               "the 12th, and leave the later ones as text.", "choice",
               (("no", "Dates are right"), ("yes", "Swap them back"))),
)
_TIME_UNIT = ReadOption(
    "time_unit", "Times are in", "The unit of times, such as lead times, whose header names "
    "none.", "choice", (("period", "Periods of the history"), ("day", "Calendar days"),
                        ("working day", "Working days"), ("week", "Weeks"), ("month", "Months")))
_BAD_LINES = ReadOption(
    "bad_lines", "Unreadable lines", "What to do where a date or a quantity cannot be read.",
    "choice", (("stop", "Stop at the first"), ("skip", "Leave them out")))
_EMPTY_LABELS = ReadOption(
    "empty_labels", "Lines with no item or date", "Reports often name an item or a date only on "
    "its first line.", "choice", (("above", "Same as the line above"), ("skip", "Leave them out")))
_SITES = (
    _column("site", "Site", "A column of stores or warehouses, for items planned per site.",
            "None: add all sites together"),
    ReadOption("site", "Only this site", "Use the rows of this site alone. If empty, the site "
               "chosen for the demand.", "text", ((ALL_SITES, "All sites"),)),
)
_CASES = ReadOption(
    "cases", "Quantities in cases", "They are multiplied by the units in a case, unless the "
    "history counts cases too.", "choice", (("convert", "Convert to units"), ("keep", "Keep them")))
_DUE = _column("due_date", "Due on", "The date on which what is on order should arrive.",
               "None: undated", common=True)
_RECEIVED = _column("received", "Received", "The part of the order that has already come.", "None")
_ORDER_NUMBER = _column("order", "Order number", "The purchase order's number.", "None")

DEMAND_OPTIONS = (
    _SHEET,
    ReadOption("layout", "Layout", "How the table is arranged.", "choice", LAYOUT_CHOICES,
               common=True),
    _column("item", "Item", "The column of item codes.", "None: a single item", common=True),
    _column("date", "Date", "The column of dates.", "None: a row for each period", common=True),
    _column("quantity", "Quantity", "The column of units demanded.", "None: each line is one unit",
            common=True),
    ReadOption("period", "Period", "The unit of time for lead times, reviews and costs.", "choice",
               PERIOD_CHOICES, common=True),
    *_DATES,
    *_TABLE,
    ReadOption("sign", "Demand is", "Stock ledgers often show issues as negative numbers.",
               "choice", (("positive", "Positive; returns are negative"),
                          ("negative", "Negative; reversals are positive"),
                          ("negative only", "Negative; positive lines are receipts"))),
    ReadOption("blanks", "Empty cells", "What an empty cell means where periods or items run "
               "across.", "choice", (("zero", "No demand"), ("unknown", "Demand unknown"),
                                     ("ends", "Unknown before and after an item's history"))),
    ReadOption("direction", "Numbered periods run", "For periods with no dates, such as M-1, M-2.",
               "choice", (("oldest first", "From the oldest to the newest"),
                          ("newest first", "From the newest to the oldest"))),
    ReadOption("last_period", "Last period", "An unfinished last period understates demand.",
               "choice", (("keep", "Complete: keep it"), ("drop", "Unfinished: leave it out"))),
    _column("site", "Site", "A column of stores or warehouses. Each item is then planned per site.",
            "None: add all sites together"),
    ReadOption("site", "Only this site", "Use the lines of this site alone.", "text"),
    _column("filter", "Filter by", "A column that tells demand from other lines, such as a "
            "movement type.", "None: use every line"),
    ReadOption("filter", "Keep lines with", "The values of that column to use, such as Issue; "
               "Sale.", "text"),
    ReadOption("void_lines", "Drafts and cancelled lines", "Lines whose status marks them as "
               "drafts, quotations or cancelled.", "choice",
               (("skip", "Leave them out"), ("keep", "Count them as demand"))),
    ReadOption("repeated_lines", "Repeated lines", "Lines that are equal in every cell.", "choice",
               (("once", "Count each once"), ("add", "Add them up"))),
    ReadOption("mixed_units", "Mixed units", "Where an item is sold in pieces and in boxes.",
               "choice", (("add", "Add them as they stand"),)),
    ReadOption("from_date", "From", "Ignore demand before this date, such as 2025-01-01.", "text"),
    ReadOption("until_date", "Until", "Ignore demand after this date, such as 2025-12-31.", "text"),
    ReadOption("leave_out_dates", "Leave out dates", "Promotions or stock-outs, treated as "
               "unknown: 2025-04-13; 2025-11-24..2025-11-30.", "text"),
    ReadOption("leave_out_items", "Leave out items", "Codes not to plan, such as POST; SAMPLE*.",
               "text"),
    ReadOption("merge_case", "Codes that differ by case", "Whether ab1 and AB1 are one item.",
               "choice", (("no", "Separate items"), ("yes", "One item"))),
    _EMPTY_LABELS,
    ReadOption("headings", "Headings between lines", "Some reports name each item in a heading "
               "above its lines.", "choice",
               (("items", "Each is an item"), ("ignore", "Ignore them"))),
    _BAD_LINES,
    ReadOption("own_total", "The file's own total", "Where the lines do not add up to it.",
               "choice", (("ignore", "Ignore it"),)),
    ReadOption("year", "Year of the first sheet", "For sheets named only by month.", "text"),
    ReadOption("overlap", "Dates in several files", "Where files or sheets cover the same dates.",
               "choice", (("once", "Use the later file only"), ("add", "Add them together"))),
    _TIME_UNIT,
)

ITEM_OPTIONS = (
    _SHEET,
    _column("item", "Item", "The column of item codes.", common=True),
    *(_column(field.name, field.label, field.help, "None", common=True) for field in ITEM_FIELDS),
    _TIME_UNIT,
    _column("available", "Available", "Stock that is free to sell. What it lacks of the stock on "
            "hand is reserved.", "None"),
    _column("stock_status", "Stock status", "A column that marks rows as damaged, blocked or "
            "reserved.", "None"),
    _column("expiry", "Expires on", "The expiry date of each row's stock.", "None"),
    _DUE,
    _RECEIVED,
    _ORDER_NUMBER,
    _CASES,
    ReadOption("repeated_stock", "Equal stock on several rows", "Whether it is one stock, as on a "
               "row for each supplier, or several.", "choice",
               (("once", "Count it once"), ("add", "Add it up"))),
    ReadOption("unclear", "Unclear columns", "What to do where a column that was not understood "
               "may change an order.", "choice",
               (("hold", "Hold those lines"), ("ignore", "Ignore them"))),
    *_SITES,
    _EMPTY_LABELS,
    _BAD_LINES,
    *_DATES,
    *_TABLE,
)

ORDER_OPTIONS = (
    _SHEET,
    _column("item", "Item", "The column of item codes.", common=True),
    _column("quantity", "Quantity", "The units ordered, or still to come.", common=True),
    _DUE,
    _RECEIVED,
    _column("supplier", "Supplier", "The column of suppliers.", "None"),
    _ORDER_NUMBER,
    _column("order_date", "Ordered on", "The date the order went to the supplier.", "None"),
    _column("status", "Status", "A column that marks cancelled and closed lines.", "None"),
    _column("cancelled", "Cancelled", "The units of each line that were cancelled.", "None"),
    _column("receipt_date", "Received on", "A line with this date has arrived.", "None"),
    _column("pack_size", "Units per case", "For quantities in cases.", "None"),
    _CASES,
    *_SITES,
    _EMPTY_LABELS,
    _BAD_LINES,
    *_DATES,
    *_TABLE,
)

EVENT_OPTIONS = (
    _SHEET,
    _column("from", "From", "The event's first day.", common=True),
    _column("to", "To", "The event's last day.", "None: each event is one day", common=True),
    _column("event", "Event", "The event's name.", common=True),
    _column("item", "Item", "The column of item codes.", "None: all items", common=True),
    _column("supplier", "Supplier", "The column of suppliers.", "None"),
    _column("factor", "Factor", "What the event does to demand.", "None: learn it", common=True),
    ReadOption("factor_is", "A factor of 50% is", "For factors with no sign.", "choice",
               (("multiple", "Half the usual demand"), ("change", "Half as much again"))),
    *_SITES,
    _BAD_LINES,
    *_DATES,
    *_TABLE,
)

RECEIPT_OPTIONS = (
    _SHEET,
    _column("order_date", "Ordered on", "The date the order went to the supplier.", common=True),
    _column("receipt_date", "Received on", "The date the goods arrived.", common=True),
    _column("item", "Item", "The column of item codes.", "None", common=True),
    _column("supplier", "Supplier", "The column of suppliers.", "None", common=True),
    _column("order", "Order number", "Lines with one order number count as one order.",
            "None: same supplier and order date", common=True),
    _column("status", "Status", "A column that marks cancelled and open orders.", "None"),
    _column("quantity", "Quantity", "It weighs the lines of an order. Returns are left out.",
            "None"),
    ReadOption("outliers", "Outlying receipts", "A lead time far beyond all the others may be a "
               "mistyped date.", "choice", (("skip", "Leave them out"), ("keep", "Keep them"))),
    *_DATES,
    *_TABLE,
)
# fmt: on

READ_OPTIONS: dict[Kind, tuple[ReadOption, ...]] = {
    "demand": DEMAND_OPTIONS,
    "items": ITEM_OPTIONS,
    "stock": ITEM_OPTIONS,
    "open_orders": ORDER_OPTIONS,
    "receipts": RECEIPT_OPTIONS,
    "events": EVENT_OPTIONS,
}
