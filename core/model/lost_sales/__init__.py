"""A policy's figures when unmet demand is lost.

They are exact (chain.py), approximate (rescaled.py, coarse_twins.py) or sampled (paired_runs.py).
No closed form exists, since what is lost depends on when each open order arrives.
"""

__all__: list[str] = []
