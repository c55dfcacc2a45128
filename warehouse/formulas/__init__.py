"""The formulas that SQL cannot express: pure functions over whole columns.

`targets` and `exact` need only NumPy, because commands that must answer at once call them.
"""
