"""Copy a database into a new file, which has small blocks and none that hold deleted rows."""

from pathlib import Path

import duckdb

from loaders.errors import WarehouseError
from loaders.observations.names import literal
from loaders.store.schema import BLOCK_SIZE, FILE_OPTIONS
from warehouse.database.quick_build import memory_limit
from warehouse.database.reading import confine

_MOST_FREE_SHARE = 0.25


def _is_wasteful(connection: duckdb.DuckDBPyConnection) -> bool:
    [(block_size, blocks, free_blocks)] = connection.execute(
        """select block_size, total_blocks, free_blocks from pragma_database_size()
        where database_name = 'old'"""
    ).fetchall()
    return bool(block_size != BLOCK_SIZE or free_blocks > _MOST_FREE_SHARE * blocks)


def compact(path: Path, is_required: bool) -> None:
    """Unless it is required, this is done only where it saves much, and a failure is no error."""
    new = path.with_name("compact.duckdb")
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        connection.execute(f"attach {literal(path)} as old (read_only)")
        if not (is_required or _is_wasteful(connection)):
            return
        connection.execute(f"set temp_directory = {literal(path.with_name('spill'))}")
        connection.execute(f"set memory_limit = {literal(memory_limit())}")
        connection.execute("set disabled_compression_methods = 'fsst'")
        connection.execute(f"attach {literal(new)} as new ({FILE_OPTIONS})")
        confine(connection, path.parent)
        try:
            connection.execute("copy from database old to new; checkpoint new")
        except (duckdb.OperationalError, duckdb.FatalException):
            raise
        except duckdb.Error as error:  # Not every object of an analyst's can be copied.
            if is_required:
                raise WarehouseError(
                    f"The database cannot be copied to a clean file, and is unchanged: {error}"
                ) from None
            return
    new.replace(path)
