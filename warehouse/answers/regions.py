"""List each subgroup under its parent."""

from warehouse.database.reading import Row


def in_tree_order(rows: list[Row]) -> list[Row]:
    """Each subgroup's rows together, and straight after those of its parent."""
    orders = {row["subgroup"]: row["sort_order"] for row in rows}
    parents = {r["subgroup"]: r["parent_subgroup"] for r in rows if r["parent_subgroup"] in orders}

    def path(name: str) -> list[int]:
        line = [name]
        while line[0] in parents and parents[line[0]] not in line:
            line.insert(0, parents[line[0]])
        return [orders[step] for step in line]

    return sorted(rows, key=lambda row: path(row["subgroup"]))
