"""The fields that steer one comparison, simulation or replay. They are no part of a project."""

from functools import partial

from core.model.simulation.estimates import DEFAULT_PERIODS, FEWEST_PERIODS, MOST_PERIODS
from core.project.entries import Field
from core.project.parsing import number, review_period, whole

# fmt: off
LEVEL = Field(
    "Order-up-to level (S)", number, name="order_up_to", unit="units",
    help="Each order brings stock on hand and on order up to this.")
REVIEW = Field(
    "Order every (T)", review_period, name="review_period", unit="{period}s",
    help="Periods from one order to the next.")
PERIODS = Field(
    "Run length", partial(whole, low=FEWEST_PERIODS, high=MOST_PERIODS), name="periods",
    unit="{period}s", default=f"{DEFAULT_PERIODS:,}",
    help="Periods to simulate, warm-up aside. The paper uses 30000.")
SEED = Field(
    "Seed", partial(whole, low=0, high=2**53), name="seed", default="0",
    help="The same seed gives the same random demand.")
LENGTH = Field(
    "Replay the last", partial(whole, low=1), name="last", unit="{period}s",
    blank="half, at most a year", help="How much of the history to play through.")
# fmt: on
