"""Every model, by the name that settings and results use. A further one needs only an entry."""

from core.model.cost_table import Model
from core.model.exact import Exact
from core.model.mean_based import ExtendedMeanBased, MeanBased
from core.model.period_based import PeriodBased

_ALL: tuple[Model, ...] = (Exact, PeriodBased, ExtendedMeanBased, MeanBased)
MODELS = {model.name: model for model in _ALL}
