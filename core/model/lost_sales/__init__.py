"""A policy's figures when unmet demand is lost: exact (chain.py), or estimated (paired_runs.py).

No closed form exists, since what is lost depends on when each open order arrives.
"""

__all__: list[str] = []
