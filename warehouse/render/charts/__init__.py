"""Charts, defined once for the report, for `--chart` and for notebooks.

`figures` turns an answer into rows, `marks` draws rows, and `files` saves the drawing.
"""
