"""Checks on a plan: model comparison, the paper's study, simulation runs and the replay."""

__all__: list[str] = []
