"""The formulas that SQL cannot express: pure functions over whole columns.

Commands that must answer at once call some, so `targets` needs only NumPy, and `das_gupta` and the
modules of a plan need nothing.
"""
