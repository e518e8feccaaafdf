"""ST Planner's engine, without Qt."""

__version__ = "2.0.0"

__all__ = ["__version__"]
