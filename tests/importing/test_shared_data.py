"""Real files, against totals that were computed apart from the product."""

import numpy as np
import pytest

from core.importing.demand.read import read_demand
from core.importing.receipts import read_receipts
from core.project.origin import Source


@pytest.mark.parametrize(
    ("name", "period", "items", "dates", "positive", "negative"),
    [
        ("online_retail.csv", "day", 4070, ["2010-12-01", "2011-12-09"], 5_660_981, -484_531),
        ("carparts.csv", "month", 2674, ["1998-01-01", "2002-03-01"], 66_194, 0),
        ("raf_spares.xls", "month", 5000, ["1996-01-01", "2002-12-01"], 605_764, 0),
        ("m5_foods.csv", "day", 823, None, 2_997_456, 0),
        ("pharmacy_daily.csv", "day", 8, ["2014-01-02", "2019-10-08"], 127_595.503687, 0),
        ("bread_basket.csv", "day", 95, ["2016-10-30", "2017-04-09"], 21_293, 0),
        ("bibitor_sales.csv", "day", 1451, ["2024-01-01", "2024-01-31"], 17_732, 0),
    ],
)
def test_demand_with_no_option(shared_data, name, period, items, dates, positive, negative):
    result = read_demand([Source.file(shared_data / name)])
    history = result.history
    assert (history.period, len(history.items)) == (period, items)
    assert (None if history.dates is None else list(map(str, history.dates[[0, -1]]))) == dates
    assert result.positive.sum() == pytest.approx(positive, abs=1e-5)
    assert result.negative.sum() == negative
    if name == "online_retail.csv":
        assert history.demand[[history.rows["23843"], history.rows["23166"]]].max() < 1000
    if name == "raf_spares.xls":
        assert max(facts["lead_time"].value.times for facts in result.facts.values()) == (
            (33, "month"),
        )
    if name == "bibitor_sales.csv":
        assert result.reading.chosen["item_column"] == "Brand"


@pytest.mark.parametrize(
    ("name", "lines", "days"),
    [
        ("bibitor_purchases.csv", 9098, (3, 10, 9.56, 14)),
        ("scms_deliveries.csv", 4587, (0, 92, 105.80, 616)),
    ],
)
def test_receipts_with_no_option(shared_data, name, lines, days):
    found = read_receipts(Source.file(shared_data / name)).days
    assert len(found) == lines
    assert (found.min(), np.median(found), found.mean(), found.max()) == pytest.approx(
        days, abs=0.005
    )


@pytest.mark.parametrize(
    "name", ["date.ods", "date.xlsx", "date_1904.xls", "date_1904.xlsb", "date_1904.xlsx"]
)
def test_dates_in_each_workbook_format(shared_data, name):
    source = Source.file(shared_data / "workbooks" / name)
    assert str(read_demand([source], {"bad_lines": "skip"}).history.dates[0]) == "2021-01-01"
