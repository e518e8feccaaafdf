"""Every setting is read as meant, or refused by name."""

import pytest

from core.errors import InputError
from core.planning.terms import check_settings
from core.project.entries import texts_of
from core.project.fields import FIELDS, PLAN_FIELDS, Values
from core.project.periods import Scale


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("order_cost", "1,5", 1.5),
        ("order_cost", "0,125", 0.125),
        ("order_cost", "1,234.5", 1234.5),
        ("order_cost", "1,000,000", 1e6),
        ("order_cost", " 2e3 ", 2000),
        ("capacity", "0", 0),
        ("holding_rate", "25", 0.25),
        ("holding_rate", "0.5%", 0.005),
        ("overflow_cost", "3x", (3, True)),
        ("lead_time", "14", ((14, 1),)),
        ("lead_time", "5-6", ((5, 0.5), (6, 0.5))),
        ("lead_time", "1.25", ((1, 0.75), (2, 0.25))),
        ("lead_time", "1:0,75,2:0,25", ((1, 0.75), (2, 0.25))),
        ("lead_time", "2:25%; 1:75%", ((1, 0.75), (2, 0.25))),
        ("lead_time", "2 Weeks", ((14, 1),)),
        ("lead_time", "10-11d", ((10, 0.5), (11, 0.5))),
        ("lead_time", "1 to 2 wks", tuple((days, 1 / 8) for days in range(7, 15))),
        ("lead_time", "7d:0.75,2w:0.25", ((7, 0.75), (14, 0.25))),
        ("lead_time", "1:0.75,2 weeks:0.25", ((7, 0.75), (14, 0.25))),
        ("lead_time", "10 working days", ((14, 1),)),
        ("review_period", "1-3w", (7, 14, 21)),
        ("review_period", "1w, 1m", (7, 30)),
        ("review_period", "7,1-3", (1, 2, 3, 7)),
        ("fill_rate", "98", dict.fromkeys("ABC", 0.98)),
        ("fill_rate", "a:0.99,B:97%,C:50", {"A": 0.99, "B": 0.97, "C": 0.5}),
    ],
)
def test_is_read_as_meant(name, text, value):
    found = FIELDS[name].parse(text)
    if name == "lead_time":
        found = tuple(found.lead_time(Scale()).pairs)
    elif name == "review_period":
        found = found.reviews(Scale())
    assert getattr(found, "by_class", found) == value


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("order_cost", text) for text in ("-1", "nan", "inf", "1,500", "1e400", "five", "1_0")),
        *(
            ("lead_time", text)
            for text in ("1:0.5,2:0.4", "1:1.5,2:-0.5", "1:0.5,1:0.5", "9999", "7,14")
        ),
        *(("review_period", text) for text in ("0", "30-1", "1.5", "1-1000000000", "-3")),
        *(("fill_rate", text) for text in ("1", "100%", "0", "101", "A:99%")),
        *(("lead_time", text) for text in ("2 fortnights", "14-10d", "9y", "d", "-2w")),
        *(("review_period", text) for text in ("0d", "3y", "3d-2w")),
        ("holding_rate", "0.25"),
        ("overflow_cost", "0.5x"),
        ("overflow_cost", "0.001"),
        ("model", "best"),
        ("today", "31/01/2025"),
        ("today", "2568-01-31"),
    ],
)
def test_is_refused_by_name(name, text):
    with pytest.raises(InputError, match=FIELDS[name].label) as refusal:
        check_settings(Values.of({name: text}))
    assert refusal.value.option == name


def test_defaults_are_the_papers():
    settings = Values.of(dict.fromkeys((field.name for field in PLAN_FIELDS), " "))
    costs = [getattr(settings, name) for name in ("order_cost", "holding_cost", "shortage_cost")]
    assert costs == [0.2, 0.0119, 8]
    assert dict(settings.lead_time.lead_time(Scale()).pairs) == pytest.approx(
        {1: 0.7, 2: 0.2, 3: 0.1}, abs=1e-15
    )


def test_text_is_kept_as_typed_beside_its_value():
    settings = Values.of({"order_cost": "1,50", "capacity": "ten", "of_a_later_release": "x"})
    assert texts_of(settings.own) == {
        "order_cost": "1,50",
        "capacity": "ten",
        "of_a_later_release": "x",
    }
    assert settings.order_cost == 1.5
    with pytest.raises(InputError, match="Own space: 'ten' is not a number"):
        _ = settings.capacity
