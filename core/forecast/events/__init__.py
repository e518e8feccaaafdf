"""Promotions, closures and stock-outs: taken out of the past, and put into the periods ahead."""
