"""From cells to numbers, dates and item codes."""
