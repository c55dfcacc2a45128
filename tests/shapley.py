"""The exact decomposition by brute force, as an independent check of the formula."""

from itertools import permutations
from math import prod


def mean_over_all_orders(before, after):
    orders = list(permutations(range(len(before))))
    parts = [0] * len(before)
    for order in orders:
        state = list(before)
        for factor in order:
            was, state[factor] = prod(state), after[factor]
            parts[factor] += (prod(state) - was) / len(orders)
    return parts
