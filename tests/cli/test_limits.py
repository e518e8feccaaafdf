"""At the limits the commands answer, and past them they refuse, in little memory and offline."""

import json
import subprocess
import sys

import pytest

from tests.conftest import ROOT

pytest.importorskip("resource", reason="a memory cap needs POSIX")

CAPPED = """
import os, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1500 * 2**20,) * 2)
sys.addaudithook(lambda event, details: event.startswith("socket.") and os._exit(99))
import main
sys.exit(main.main(sys.argv[1:]))
"""


def run(line, *more):
    command = [sys.executable, "-c", CAPPED, *line.split(), *more]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "limit"),
    [
        ("solve --review-period 1-1000000000", "730"),
        ("solve --lead-time 1000000000", "2,000"),
        ("simulate --order-up-to 9 --review-period 1 --periods 1e14", "2,000,000,000"),
    ],
)
def test_past_a_limit_the_refusal_states_it(words, limit):
    done = run(f"{words} --demand 0:0.5,3:0.5")
    assert done.returncode == 2
    assert f"The most allowed is {limit}." in done.stderr


def test_at_the_limits_there_is_an_answer():
    done = run(
        "solve --demand 5000000 --lead-time 2000 --review-period 730 --shortage-cost 99 --json"
    )
    assert json.loads(done.stdout)["order_up_to"] == pytest.approx(5e6 * 2730, rel=0.001)


def test_planning_to_a_workbook_opens_no_socket(tmp_path):
    assert run("plan --example --out", str(tmp_path / "plan.xlsx")).returncode == 0
