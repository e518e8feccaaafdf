"""The fields that steer one comparison, simulation or replay. They are no part of a project."""

from functools import partial

from core.model.simulation.estimates import DEFAULT_PERIODS, FEWEST_PERIODS, MOST_PERIODS
from core.project.entries import Field
from core.project.parsing import number, whole
from core.project.periods import Scale
from core.project.times import Time, interval


def _lot(text: str) -> float:
    if not (lot := number(text)):
        raise ValueError("A lot of 0 orders nothing. Give a quantity above 0.")
    return lot


def review_steps(typed: Time | None, scale: Scale) -> int | None:
    """A bare number counts in the item's own steps, as the field's unit and the results do."""
    if typed is None:
        return None
    return round(typed.amount) if typed.unit == "period" else typed.whole_steps(scale)


# fmt: off
LEVEL = Field(
    "Order-up-to level (S)", number, name="order_up_to", unit="units",
    help="Each order brings stock on hand and on order up to this.")
REORDER_POINT = Field(
    "Reorder point (s)", partial(number, low=-1e12), name="reorder_point", unit="units",
    help="Order only when stock on hand and on order is down to this: the Min of an ERP.")
LOT_SIZE = Field(
    "Lot size (Q)", _lot, name="lot_size", unit="units",
    help="Order in whole lots of this size, in place of ordering up to a level.")
REVIEW = Field(
    "Order every (T)", interval, name="review_period", unit="{step}s",
    help="The time from one order to the next.")
PERIODS = Field(
    "Run length", partial(whole, low=FEWEST_PERIODS, high=MOST_PERIODS), name="periods",
    unit="{step}s", default=f"{DEFAULT_PERIODS:,}",
    help="Periods to simulate, warm-up aside. The paper uses 30000.")
SEED = Field(
    "Seed", partial(whole, low=0, high=2**53), name="seed", default="0",
    help="The same seed gives the same random demand.")
LENGTH = Field(
    "Replay the last", partial(interval, high=10**12), name="last", unit="{period}s",
    blank="half, at most a year", help="How much of the history to play through.")
# fmt: on
