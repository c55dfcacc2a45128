"""Identities of the exact decomposition."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.shapley import mean_over_all_orders
from warehouse.formulas.das_gupta import factor_parts
from warehouse.formulas.exact import exact_parts

factor = st.floats(0.05, 16)
changes = st.lists(st.tuples(factor, factor), min_size=1, max_size=7).map(np.transpose)


def close(values):
    return approx(values, rel=1e-9, abs=1e-6)


def test_two_factors_as_kitagawa_gives_them():
    assert exact_parts([2, 10], [3, 6]) == close([(3 - 2) * (10 + 6) / 2, (6 - 10) * (2 + 3) / 2])


@given(changes)
def test_a_part_is_the_mean_over_every_order_of_change(change):
    before, after = change[:, :5]
    expected = np.array(mean_over_all_orders(before, after))
    assert factor_parts(before.tolist(), after.tolist()) == close(expected)
    assert exact_parts(before, [after, before]) == close(np.array([expected, 0 * expected]))


@given(changes)
def test_parts_add_up_to_the_total(change):
    before, after = change
    assert exact_parts(before, after).sum() == close(after.prod() - before.prod())


@given(changes)
def test_parts_change_sign_when_the_surveys_are_swapped(change):
    before, after = change
    assert exact_parts(before, after) == close(-exact_parts(after, before))


@given(changes, st.data())
def test_parts_do_not_depend_on_the_order_of_factors(change, data):
    before, after = change
    order = data.draw(st.permutations(range(len(before))))
    assert exact_parts(before[order], after[order]) == close(exact_parts(before, after)[order])
