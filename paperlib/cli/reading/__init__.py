"""Read tables as people save them.

`source` decodes the file, `layout` finds the table in it, `rows` cuts it into cells, `numbers` and `times` read
those, and `table` puts the columns together.
"""

from paperlib.cli.reading.request import Request
from paperlib.cli.reading.table import Column, Table, read_table

__all__ = ["Column", "Request", "Table", "read_table"]
