"""From bytes to a grid of cells: CSV, Excel, numbers, and the limits on their size."""
