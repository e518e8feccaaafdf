"""The overall settings, checked and parsed."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from core.errors import InputError
from core.model.cost_table import Model
from core.model.models import MODELS
from core.project.fields import FIELDS, PLAN_FIELDS


@lru_cache(maxsize=4096)
def parsed(name: str, text: str) -> Any:
    """A field's value. Catalogues repeat a few texts many times, so values are shared."""
    return FIELDS[name].parse(text)


class Settings:
    """`settings[name]` is the typed value, else the default, else None."""

    def __init__(self, typed: Mapping[str, str]) -> None:
        self.typed = {name: text.strip() for name, text in typed.items() if text.strip()}
        self._values = {f.name: f.value(self.typed.get(f.name, "")) for f in PLAN_FIELDS}

    def check_rent(self) -> None:
        """For when every item has the overall holding cost; otherwise each is checked by itself."""
        overflow = self["overflow_cost"]
        if not overflow.times_holding and self["holding_rate"] is None:
            check_overflow_cost(overflow.amount, self["holding_cost"])

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    @property
    def model(self) -> Model:
        return MODELS[self["model"]]

    @property
    def shares_space(self) -> bool:
        return self["warehouse_space"] is not None

    @property
    def joint_target(self) -> bool:
        return has_joint_target(self.typed)


def has_joint_target(typed: Mapping[str, str]) -> bool:
    return bool(typed.get("fill_rate")) and typed.get("fill_rate_scope") == "catalogue"


def check_overflow_cost(overflow: float, holding: float) -> None:
    if overflow < holding * (1 - 1e-12):
        raise InputError(
            f"Rented-space cost: {overflow:g} is below the holding cost of {holding:g}. Give the "
            "whole cost of a unit in rented space, not the surcharge alone.",
            "overflow_cost",
        )
