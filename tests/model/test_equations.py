"""Each of the paper's equations can be found, and is the paper's."""

import ast
import re

import numpy as np
import pytest

import core.model
from core.model import mean_based, period_based
from core.model.shortage import expected_shortage, stockout_probability
from core.model.stock_left import stock_left
from tests.conftest import ROOT
from tests.model import plain


def numbers_in(text):
    found = set()
    for listed in re.findall(r"Eqs?\. (\d+(?:(?:, | and |-)\d+)*)", text):
        for part in re.split(", | and ", listed):
            first, _, last = part.partition("-")
            found |= set(range(int(first), int(last or first) + 1))
    return found


def test_the_index_leads_to_a_function_for_every_equation():
    indexed = set()
    for line in core.model.__doc__.splitlines():
        if numbers := numbers_in(line):
            source = (ROOT / "core" / "model" / re.search(r"\S+\.py", line)[0]).read_text("utf-8")
            functions = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.FunctionDef)]
            assert numbers <= numbers_in(" ".join(ast.get_docstring(f) or "" for f in functions))
            indexed |= numbers
    assert indexed == set(range(1, 18))


def test_eqs_2_and_3_against_the_plain_sums():
    problem = plain.problem()
    left = stock_left([problem], range(6), 30, np.ones(1))[4, 0]
    risk, short = plain.beyond(plain.PAPER_DEMAND, plain.PAPER_LEAD, 4, 20)
    assert stockout_probability(left[20], left[21], 1) == pytest.approx(risk)
    assert expected_shortage(left[20], 20, 2.6, 1.4, 4) == pytest.approx(short)


def test_eqs_4_5_and_8_by_hand():
    """A mean of 2.6 a day, lead times of 1, 2 and 3 days, S = 42, T = 4 and W = 33."""
    policy = plain.problem(capacity=33), np.array([42.0]), np.array([4.0])
    assert mean_based.on_hand(*policy) == pytest.approx(42 - 3.64 - 5.2)
    assert mean_based.over_storage(*policy, 1.4) == pytest.approx(5.36 * 7.96 / 2.6 / 8)
    by_lead = 0.7 * 6.4 * 9.0 + 0.2 * 3.8 * 6.4 + 0.1 * 1.2 * 3.8
    assert mean_based.extended_over_storage(*policy) == pytest.approx(by_lead / 2.6 / 8)


def test_eqs_11_and_12_on_day_3_of_the_papers_example():
    a = period_based.day_and_lead_time(plain.problem().lead_time, 4)
    assert period_based.lead_time_given_day(a)[2] == pytest.approx(np.array([70, 20, 3]) / 93)
    assert period_based.share_of_days(a, 4)[2] == pytest.approx(0.93 / 4)
