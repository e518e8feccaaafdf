"""The method of Tai, Huyen and Buddhakulsomsiri (2021), and its extensions. Needs numpy only.

Eq. 1            stock_left.py          demand over the lead time and the days after it
Eqs. 2, 3        shortage.py            the chance and the size of a shortage
Eqs. 4, 5, 7, 8  mean_based.py          the MB and EMB models
Eqs. 10-16       period_based.py        the PB model
Eqs. 6, 9, 17    cost_table.py          total cost, which is the same sum in all three
Steps 0-5        search/paper_steps.py

S is the order-up-to level, T the review period, L the lead time, W own capacity, μ_D the mean
demand of a period and D_k the demand of k periods. docs/model.md has the conventions.
"""

__all__: list[str] = []
