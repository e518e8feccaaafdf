"""From a table of demand to a history."""
