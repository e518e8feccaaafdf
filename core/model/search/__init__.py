"""Finding the cheapest S and T: by the paper's steps, or by the full search and its bounds.

one_item.py and many_items.py are the ways in.
"""

__all__: list[str] = []
