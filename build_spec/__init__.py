"""Set-up, checks and packaging. `tasks.py` is the way in."""
