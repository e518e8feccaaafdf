"""From a policy and today's stock to an order."""

__all__: list[str] = []
